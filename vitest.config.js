import { defineConfig } from 'vitest/config';
import { DIST, VERSION } from './scripts/project.ts';

const tclAsText = {
  name: 'tcl-as-text',
  transform: (text, path) => (path.endsWith('.tcl') ? `export default ${JSON.stringify(text)};` : undefined),
};

export default defineConfig({
  plugins: [tclAsText],
  define: { BUILD_DIRECTORY: JSON.stringify(DIST), BUILD_VERSION: JSON.stringify(VERSION) },
  test: {
    include: ['test/**/*.test.js'],
    globalSetup: 'test/support/build.js',
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
});
