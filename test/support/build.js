// Builds `dist/` before the tests, since some of them run the real command and the real package.

export async function setup() {
  await import('../../scripts/build/index.ts');
}
