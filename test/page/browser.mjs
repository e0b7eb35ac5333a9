// Opens the replay of a goal in headless Chromium. CHROMIUM names the browser, if it is not `chromium` on the PATH.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';

const command = fileURLToPath(new URL('../../app/chrx.pl', import.meta.url));

export function launch() {
  const executablePath = process.env.CHROMIUM ?? execFileSync('sh', ['-c', 'command -v chromium'], { encoding: 'utf8' }).trim();
  return chromium.launch({ executablePath });
}

// `faults` gathers the page's errors and its requests for anything but itself.
export async function replay(browser, rules, goal, { options = [], colorScheme = 'light' } = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'chrx-'));
  try {
    writeFileSync(join(folder, 'rules.pl'), `:- use_module(library(chrx)).\n${rules}\n`);
    const run = spawnSync('swipl', [command, 'replay', ...options, 'rules.pl', goal], { cwd: folder, encoding: 'utf8' });
    const address = pathToFileURL(join(folder, 'rules.html')).href;
    const page = await browser.newPage({ colorScheme, viewport: { width: 1200, height: 720 } });
    const faults = [];
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('console', (message) => faults.push(message.text()));
    page.on('request', (request) => request.url() === address || faults.push(request.url()));
    await page.goto(address);
    return { page, faults, output: run.stdout + run.stderr };
  } finally {
    rmSync(folder, { recursive: true });
  }
}
