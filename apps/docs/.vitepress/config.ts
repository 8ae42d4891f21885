import katex from '@vscode/markdown-it-katex';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { defineConfig, type DefaultTheme, type MarkdownRenderer } from 'vitepress';
import { root } from '../../../tooling/scripts/workspace';
import type { Sections } from '../src/generate/main';
import { compilerOptions } from '../../../tsconfig.json';

const generated: Sections = JSON.parse(readFileSync(join(root, 'apps/docs/reference/sections.json'), 'utf8'));

const logo: string = readFileSync(join(root, 'apps/docs/public/logo.svg'), 'base64');

const sidebar: DefaultTheme.SidebarItem[] = [
  {
    text: 'Guide',
    items: [
      { text: 'Getting started', link: '/guide/getting-started' },
      { text: 'Choosing a solver', link: '/guide/choosing' },
      { text: 'What converged means', link: '/guide/converged' },
      { text: 'From SciPy or MATLAB', link: '/guide/from-scipy-matlab' },
      { text: 'Benchmarks', link: '/guide/benchmarks' },
      { text: 'Architecture', link: '/guide/architecture' },
    ],
  },
  { text: 'Packages', collapsed: false, items: generated.packages },
  { text: 'Methods', collapsed: true, items: generated.methods },
  { text: 'API', collapsed: true, items: generated.api },
  { text: 'What reproduces', collapsed: true, items: generated.papers },
];

/** A link to a package's README works in the repository. On the site it leads to the page that includes that README. */
function linkReadmes(md: MarkdownRenderer): void {
  md.core.ruler.push('readme-links', ({ tokens }) => {
    for (const link of tokens.flatMap(({ children }) => children ?? []).filter(({ type }) => type === 'link_open')) {
      const href = link.attrGet('href') ?? '';
      link.attrSet('href', href.replace(/^\.\.\/(?:.*\/)?([\w-]+)\/README\.md/, '/reference/packages/$1.md'));
    }
  });
}

export default defineConfig({
  title: 'Orthant',
  description: 'TypeScript solvers for equations, complementarity problems and cone programs',
  lang: 'en-GB',
  metaChunk: true,
  head: [['link', { rel: 'icon', href: `data:image/svg+xml;base64,${logo}` }]],
  markdown: {
    config: (md) => {
      // The plugin is CommonJS, so Node wraps its default export.
      md.use((katex as unknown as { default: (md: MarkdownRenderer) => void }).default).use(linkReadmes);
    },
  },
  themeConfig: {
    logo: { src: '/logo.svg', alt: '' },
    nav: [
      { text: 'Guide', link: '/guide/getting-started', activeMatch: '/guide/|/packages/' },
      { text: 'Methods', link: '/reference/methods/', activeMatch: '/methods/' },
      { text: 'API', link: '/reference/api/', activeMatch: '/api/' },
      { text: 'Playground', link: '/playground' },
    ],
    sidebar,
    outline: [2, 3],
    search: { provider: 'local' },
  },
  vite: {
    // The packages come from source, by the paths that the type checker uses.
    resolve: {
      alias: Object.entries(compilerOptions.paths).map(([name, [path]]) => ({
        find: new RegExp(`^${name.replace('*', '(.+)')}$`),
        replacement: join(root, path.replace('*', '$1')),
      })),
    },
    // Found late, these would make the development server reload the playground.
    optimizeDeps: {
      include: [
        'ml-matrix',
        '@orthant/io > papaparse',
        '@vueuse/core',
        ...['core', 'charts', 'components', 'renderers'].map((part) => `echarts/${part}`),
      ],
    },
    build: { chunkSizeWarningLimit: 1500 },
  },
});
