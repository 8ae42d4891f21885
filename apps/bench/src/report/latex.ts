import type { Field, Report, Section } from './types';

/** TeX's special characters, and the symbols of the reports that pdfLaTeX does not know. */
const replacements: Readonly<Record<string, string>> = {
  ...Object.fromEntries([...'&%$#_{}'].map((mark) => [mark, `\\${mark}`])),
  ...Object.fromEntries(
    Object.entries({
      '\\': '\\backslash',
      '~': '\\sim',
      '<': '<',
      '>': '>',
      '|': '|',
      '‖': '\\|',
      '−': '-',
      '×': '\\times',
      '≤': '\\le',
      '≥': '\\ge',
      '≠': '\\ne',
      '√': '\\surd',
      '∞': '\\infty',
      α: '\\alpha',
      β: '\\beta',
      γ: '\\gamma',
      δ: '\\delta',
      η: '\\eta',
      θ: '\\theta',
      κ: '\\kappa',
      λ: '\\lambda',
      μ: '\\mu',
      µ: '\\mu',
      ν: '\\nu',
      ρ: '\\rho',
      σ: '\\sigma',
      τ: '\\tau',
      ω: '\\omega',
      Ω: '\\Omega',
      '₀': '_0',
      '₁': '_1',
      '₂': '_2',
      ᵏ: '^k',
      ᵀ: '^T',
      '⁻': '^-',
    }).map(([symbol, math]) => [symbol, `$${math}$`]),
  ),
  '^': '\\textasciicircum{}',
  // After the end of a row, these two would be read as arguments of \\.
  '[': '{[}',
  '*': '{*}',
  '\n': ' ',
  '\r': ' ',
};

function text(field: Field): string {
  return [...String(field)].map((character) => replacements[character] ?? character).join('');
}

function latexSection({ title, table, notes = [] }: Section): string[] {
  const line = (row: readonly Field[]): string => `${row.map(text).join(' & ')} \\\\`;
  if (!table) return notes.map(text);
  const lines = [
    `\\begin{longtable}{${'l'.repeat(table.columns.length)}}`,
    `\\caption{${text(title)}} \\\\`,
    '\\toprule',
    line(table.columns),
    '\\midrule',
    ...table.rows.map(line),
    '\\bottomrule',
    '\\end{longtable}',
  ];
  return [lines.join('\n'), ...notes.map(text)];
}

/** Tables to `\input` into a paper. */
export function toLatex({ provenance = '', sections }: Report): string {
  return [`% Needs \\usepackage{booktabs,longtable}. ${text(provenance)}`, ...sections.flatMap(latexSection)].join(
    '\n\n',
  );
}
