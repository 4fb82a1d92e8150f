/** The build turns an imported Tcl file into its text. */
declare module '*.tcl' {
  const source: string;
  export default source;
}
