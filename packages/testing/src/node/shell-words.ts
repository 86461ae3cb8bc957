// Putting paths into command lines, for sh and for cmd.exe.

export const WINDOWS = process.platform === 'win32';

const PLACEHOLDER = /\{\w*\}/g;

type Variables = Readonly<Record<string, string>>;

/** A path as it can be pasted. On Windows, this form suits cmd.exe, PowerShell and Git Bash alike. */
export function quoted(path: string): string {
  const text = WINDOWS ? path.replaceAll('\\', '/') : path;
  if (/^[\w./:-]+$/.test(text)) return text;
  return WINDOWS ? `"${text}"` : `'${text.replaceAll("'", `'\\''`)}'`;
}

/**
 * Replaces each placeholder with a reference to an environment variable, quoted to suit its place, so that no value
 * can become syntax.
 */
export function referToVariables(command: string, variables: Variables): string {
  return (WINDOWS ? referInCmd : referInSh)(command, variables);
}

/** A backslash escapes the next character, except between single quotes. */
function referInSh(command: string, variables: Variables): string {
  const refer = (text: string, quote: string): string =>
    text.replace(quote === "'" ? PLACEHOLDER : /\\.|\{\w*\}/gs, (piece) => {
      if (!Object.hasOwn(variables, piece)) return piece;
      return quote === '"' ? `\${${variables[piece]}}` : `${quote}"\${${variables[piece]}}"${quote}`;
    });
  return command.replace(/'[^']*'?|"(?:\\.|[^"])*"?|(?:\\.|[^'"])+/gs, (part) =>
    refer(part, /^['"]?/.exec(part)?.[0] ?? ''),
  );
}

/** A program takes `\"` for a quote mark, so a word such as `{}\{name}.vm` has to be quoted as a whole. */
function referInCmd(command: string, variables: Variables): string {
  const refer = (text: string): string =>
    text.replace(PLACEHOLDER, (piece) => (Object.hasOwn(variables, piece) ? `%${variables[piece]}%` : piece));
  return command.replace(/(?:"[^"]*"?|[^\s"&|<>()])+/g, (word) => {
    const bare = word.replace(/"[^"]*"?/g, '');
    return refer(bare) === bare
      ? refer(word)
      : `"${refer(word.replaceAll('"', '')).replace(/\\+$/, '$&$&')}"`;
  });
}
