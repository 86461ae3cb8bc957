import { readFileSync } from 'node:fs';

/** A file that the build bundled for the browser. They lie beside the command's own folder. */
export function readAsset(name: string): string {
  return readFileSync(new URL(`../web/${name}`, import.meta.url), 'utf8');
}

export function pageOf(title: string, head: string, body = ''): string {
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`)}</title>
<link rel="icon" href="data:,">
${head}
</head>
<body><noscript>This page needs JavaScript.</noscript>${body}</body>
</html>
`;
}
