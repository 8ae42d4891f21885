import { readFileSync } from 'node:fs';
import type { Page } from 'playwright-core';
import { expect, test } from 'vitest';
import { open } from './site';

const press = (page: Page, name: string) => page.getByRole('button', { name, exact: true }).click();
const figures = (page: Page, name: string) => page.locator(`[data-figure=${name}] dd`).allTextContents();
const expectStatuses = (page: Page, ...statuses: string[]) =>
  expect.poll(() => figures(page, 'status')).toEqual(statuses);
const field = (page: Page, name: string) => page.getByRole('group', { name: `Field ${name}`, exact: true });
const curves = (page: Page) =>
  page.getByRole('img', { name: 'Convergence curves' }).locator('path[fill=none][stroke-width="2"]');

async function downloaded(page: Page, name: string): Promise<string> {
  const [file] = await Promise.all([page.waitForEvent('download'), press(page, `Download ${name}`)]);
  return readFileSync(await file.path(), 'utf8');
}

test('opens on the membrane over its obstacle, solved in workers', async () => {
  const page = await open('/playground');
  await expectStatuses(page, 'converged', 'converged', 'converged');
  const fills = await page
    .locator('.surface polygon')
    .evaluateAll((all) => all.map((one) => one.getAttribute('fill')!.split(' ')[0]));
  expect([fills.length, new Set(fills).size]).toEqual([49 * 49, 2]);
  expect(await page.getByText('Kernels:').textContent()).toContain('simd');
  await expect.poll(() => page.workers().length).toBe(0);
});

test('compares methods and parameters, and shares them by a link', async () => {
  const page = await open('/playground#problem=obstacle&method=lemke');
  await page.getByLabel('Test problem', { exact: true }).selectOption('five-point');
  await page.locator('[name=m]').fill('12');
  await page.getByLabel('Method 1').selectOption('gaor');
  await page.locator('[name=omega]').fill('0.5');
  await press(page, 'Add a method');
  await page.getByLabel('Method 2').selectOption('gaor');
  await press(page, 'Solve');
  await expectStatuses(page, 'converged', 'converged');
  const iterations = await figures(page, 'iterations');
  expect(Number(iterations[0])).toBeGreaterThan(Number(iterations[1]));
  expect(await curves(page).count()).toBe(2);

  await press(page, 'Share');
  const other = await page.context().newPage();
  await other.goto(await page.getByLabel('Link').inputValue());
  await press(other, 'Solve');
  await expect.poll(() => figures(other, 'iterations')).toEqual(iterations);
  expect(JSON.parse(await downloaded(other, 'result.json')).x).toHaveLength(144);
});

test('draws while it runs, and cancels with the best point', async () => {
  const page = await open(
    '/playground#problem=grid-system&set.m=300&method=jacobi&option.maxIterations=1e9&option.tolerance=0',
  );
  await press(page, 'Solve');
  await expect.poll(async () => Number((await figures(page, 'iterations'))[0])).toBeGreaterThan(10);
  expect([await figures(page, 'status'), await curves(page).count()]).toEqual([['running'], 1]);
  await press(page, 'Cancel');
  await expectStatuses(page, 'aborted');
  await page.getByRole('heading', { name: 'Best point' }).waitFor();
});

test('cancels a worker that cannot answer', async () => {
  const page = await open('/playground#problem=random-gram-lcp&set.n=5000');
  await press(page, 'Solve');
  await press(page, 'Cancel');
  await expectStatuses(page, 'aborted');
  await expect.poll(() => page.workers().length).toBe(0);
});

test('solves pasted, dropped and chosen data', async () => {
  const page = await open('/playground#kind=lcp');
  await field(page, 'q').getByRole('textbox').fill('-4\n1');
  const dataTransfer = await page.evaluateHandle(() => {
    const transfer = new DataTransfer();
    transfer.items.add(new File(['left,right\n2,1\n1,2\n'], 'M.csv'));
    return transfer;
  });
  await field(page, 'M').dispatchEvent('drop', { dataTransfer });
  await press(page, 'Solve');
  await expectStatuses(page, 'converged');
  expect((await downloaded(page, 'x.csv')).trim().split('\n').map(Number)).toEqual([expect.closeTo(2, 8), 0]);
  expect(await page.getByRole('note').textContent()).toMatch(/M\.csv, line 1/);

  const buffer = Buffer.from('{"kind": "ave", "A": [[3]], "b": [-8]}');
  await field(page, 'A whole JSON or MPS problem')
    .locator('input')
    .setInputFiles({ name: 'one.json', mimeType: 'application/json', buffer });
  await expect.poll(() => page.getByLabel('Kind of problem').inputValue()).toBe('ave');
  await press(page, 'Solve');
  await expectStatuses(page, 'converged');
  expect(Number(await downloaded(page, 'x.csv'))).toBeCloseTo(-2, 6);
});

test('shows bad input in place, as text, and recovers', async () => {
  const page = await open('/playground#kind=lcp&data.q=-1+-1&method=projected-sor&1.omega=7');
  const text = '2 1\n1 <b>2</b>';
  await field(page, 'M').getByRole('textbox').fill(text);
  await press(page, 'Solve');
  expect(await field(page, 'M').getByRole('alert').textContent()).toMatch(/line 2.*<b>2<\/b>/);
  expect([
    await page.locator('.playground b').count(),
    await field(page, 'M').getByRole('textbox').inputValue(),
  ]).toEqual([0, text]);

  await field(page, 'M').getByRole('textbox').fill('2 1\n1 2');
  await press(page, 'Solve');
  expect(await page.locator('[name=methods]').getByRole('alert').textContent()).toMatch(/omega must be .* but is 7/);
  await page.getByLabel('Method 1').selectOption('lemke');
  expect(await page.getByRole('alert').count()).toBe(0);
  await press(page, 'Solve');
  await expectStatuses(page, 'converged');
  expect(await page.getByRole('alert').count()).toBe(0);
});

test('shows a bad link as text', async () => {
  const page = await open(`/playground#problem=${encodeURIComponent('<b>x</b>')}`);
  expect(await page.getByRole('alert').textContent()).toContain('Unknown problem "<b>x</b>"');
  expect(await page.locator('.playground b').count()).toBe(0);
});

test('solves under a content security policy that forbids WebAssembly', async () => {
  const policy = "default-src 'self' data:; script-src 'self' 'unsafe-inline'; style-src 'self' 'unsafe-inline'";
  const page = await open('/playground#problem=random-gram-lcp&set.n=200&method=interior-point', { policy });
  await press(page, 'Solve');
  await expectStatuses(page, 'converged');
  expect(await page.getByText('Kernels:').textContent()).toContain('portable');
});
