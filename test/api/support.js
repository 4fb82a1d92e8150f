// What the tests of the API share.

/** The JIT's modes: off, forced on, and forced on with guards that fail on purpose. */
export const TIERS = [false, 'always', 'stress'];

export function thrownBy(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error('nothing was thrown');
}

export async function rejectionOf(promise) {
  const [{ status, reason }] = await Promise.allSettled([promise]);
  if (status !== 'rejected') throw new Error('the promise did not reject');
  return reason;
}
