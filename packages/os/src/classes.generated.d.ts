/** The classes of `jack/`, compiled by the build. */
declare const classes: readonly {
  readonly name: string;
  readonly vm: string;
  /** Only the public ones. */
  readonly subroutines: readonly {
    readonly kind: 'constructor' | 'function' | 'method';
    readonly name: string;
    readonly returnType: string;
    readonly parameters: readonly { readonly type: string; readonly name: string }[];
  }[];
}[];
export default classes;
