import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { chromium, type Browser, type BrowserContextOptions, type Page } from 'playwright-core';
import sirv from 'sirv';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';

export const dist = fileURLToPath(new URL('../../.vitepress/dist', import.meta.url));
let browser: Browser;

beforeAll(async () => {
  if (!existsSync(dist)) throw new Error('Build the site first: npm run docs:build');
  const executablePath = (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, 'chromium'))
    .find(existsSync);
  if (!executablePath) throw new Error('There is no chromium on PATH. On Debian: apt-get install chromium');
  browser = await chromium.launch({
    executablePath,
    args: ['--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
  });
});
afterAll(() => browser?.close());

/** Serves the built site and opens a page. The test fails on any console error, or any request to another origin. */
export async function open(
  path: string,
  { policy, ...options }: BrowserContextOptions & { policy?: string } = {},
): Promise<Page> {
  const files = sirv(dist, {
    maxAge: 3600,
    setHeaders: (response) => policy && response.setHeader('Content-Security-Policy', policy),
  });
  const server = createServer(files).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const baseURL = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const context = await browser.newContext({ baseURL, ...options });
  const faults: string[] = [];
  context.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
  context.on('weberror', (error) => faults.push(error.error().message));
  context.on('request', (request) => new URL(request.url()).origin === baseURL || faults.push(request.url()));
  onTestFinished(async () => {
    await context.close();
    server.close();
    expect(faults).toEqual([]);
  });
  const page = await context.newPage();
  await page.goto(path);
  return page;
}
