import { renderDiagnostic, Report, SourceFile, unwrap } from '@n2t/source';
import { link, parseVm } from '@n2t/vm';

/** Lets a test write a few lines on one, with `; ` between them. */
export function lines(text) {
  return text.replaceAll('; ', '\n');
}

export function tryLink(files, options) {
  const report = new Report();
  const parsed = Object.entries(files).map(([name, text]) =>
    parseVm(new SourceFile(name, lines(text)), report),
  );
  return report.finish(report.take(link(parsed, options)));
}

export function linked(files, options) {
  return unwrap(tryLink(typeof files === 'string' ? { 'Main.vm': files } : files, options));
}

/** Each diagnostic as its first line, then its help. */
export function brief({ diagnostics }) {
  return diagnostics.map(
    (each) => renderDiagnostic(each).split('\n')[0] + (each.help ? ` [${each.help}]` : ''),
  );
}
