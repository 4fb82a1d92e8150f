/** The release of Tcl whose language this is, and the place of its library. */

export const TCL_VERSION = '8.6';
export const PATCH_LEVEL = '8.6.13';

/** Where the script library appears to be. It is part of the program, so no such folder need exist. */
export const LIBRARY_FOLDER = '/tclvm/library';
