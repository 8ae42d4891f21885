import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { dist, open } from './site';

const pages = () => readdirSync(dist, { recursive: true, encoding: 'utf8' }).filter((file) => file.endsWith('.html'));

test('no link, anchor or image is dead, and every include and formula is rendered', async () => {
  const page = await open('/');
  const found = await page.evaluate(
    (sources) =>
      sources.map((source) => {
        const parsed = new DOMParser().parseFromString(source, 'text/html');
        const values = (name: string) =>
          [...parsed.querySelectorAll(`[${name}]`)].map((node) => node.getAttribute(name)!);
        const broken = parsed.querySelector('.katex-error') !== null || /@include|Code snippet path/.test(source);
        return { ids: values('id'), links: [...values('href'), ...values('src')], broken };
      }),
    pages().map((file) => readFileSync(join(dist, file), 'utf8')),
  );
  const byPath = new Map(pages().map((file, k) => [`/${file}`, found[k]]));
  const faults = [...byPath].flatMap(([from, { links, broken }]) => [
    ...(broken ? [`${from} is not rendered`] : []),
    ...links.flatMap((link) => {
      const { protocol, pathname, hash } = new URL(link, `file://${from}`);
      const path = pathname.replace(/\/$/, '/index.html');
      const alive = hash
        ? byPath.get(path)?.ids.includes(decodeURIComponent(hash.slice(1)))
        : existsSync(join(dist, path));
      return protocol !== 'file:' || alive ? [] : [`${from} → ${link}`];
    }),
  ]);
  expect([byPath.size > 60, faults]).toEqual([true, []]);
});

test('every page loads without an error, and fits a phone', async () => {
  const page = await open('/', { viewport: { width: 360, height: 740 } });
  const tooWide = [];
  for (const file of pages().filter((name) => name !== '404.html')) {
    await page.goto(file);
    await page.waitForFunction(() => '__vue_app__' in document.querySelector('#app')!);
    await page.locator('h1').first().waitFor();
    if (await page.evaluate(() => document.documentElement.scrollWidth > innerWidth)) tooWide.push(file);
  }
  expect(tooWide).toEqual([]);
}, 300_000);

test('search leads to a method, with its recurrence typeset', async () => {
  const page = await open('/', { colorScheme: 'dark' });
  await page.waitForFunction(() => '__vue_app__' in document.querySelector('#app')!);
  await page.getByRole('button', { name: 'Search' }).click();
  await page.locator('#localsearch-input').fill('gaor');
  await page.locator('a.result[href$="/methods/ave.html#gaor"]').click();
  await expect.poll(() => page.locator('#gaor ~ * .katex-display').first().isVisible()).toBe(true);
  expect(await page.locator('html').getAttribute('class')).toContain('dark');
});

test("search finds the text of a package's README", async () => {
  const page = await open('/');
  await page.waitForFunction(() => '__vue_app__' in document.querySelector('#app')!);
  await page.getByRole('button', { name: 'Search' }).click();
  await page.locator('#localsearch-input').fill('Octave');
  await expect.poll(() => page.locator('a.result[href*="/packages/io.html"]').count()).toBeGreaterThan(0);
});
