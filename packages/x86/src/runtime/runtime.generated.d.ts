/** The C files of this folder as one, joined by the build. */
declare const source: string;
export default source;
