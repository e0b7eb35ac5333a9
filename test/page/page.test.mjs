// Drives the replay page as a user would.
import assert from 'node:assert/strict';
import { after, before, test } from 'node:test';
import { launch, replay } from './browser.mjs';

const leq = `:- chr_constraint leq/2.
  reflexivity  @ leq(X, X) <=> true.
  antisymmetry @ leq(X, Y), leq(Y, X) <=> X = Y.
  transitivity @ leq(X, Y), leq(Y, Z) ==> leq(X, Z).`;
const countdown = ':- chr_constraint n/1, done/1. down @ n(N) <=> N > 0 | done(N), M is N - 1, n(M).';

let browser;
before(async () => (browser = await launch()));
after(() => browser.close());

async function onPage(rules, goal, check, settings) {
  const { page, faults, output } = await replay(browser, rules, goal, settings);
  await check(page, output);
  assert.deepEqual(faults, []);
  await page.close();
}

const texts = (page, selector) => page.locator(selector).allTextContents();
const store = (page) => texts(page, '#store .term');
const position = (page) => page.locator('#position').textContent();

async function press(page, key, times = 1) {
  for (let count = 0; count < times; ++count) {
    await page.keyboard.press(key);
  }
}

test('steps both ways with keys, buttons and the slider', () =>
  onPage(leq, 'leq(A, B), leq(B, A)', async (page) => {
    await press(page, 'ArrowRight', 2);
    assert.deepEqual(await store(page), ['leq(B, A)', 'leq(A, B)']);
    await page.getByLabel('Next step').click();
    assert.equal(await page.locator('#step pre').textContent(), 'antisymmetry @ leq(X, Y), leq(Y, X) <=> X = Y.');
    assert.deepEqual(await texts(page, '#step .equation'), ['X = B', 'Y = A', 'B = A']);
    assert.deepEqual(await texts(page, '#step .removed .term'), ['leq(B, A)', 'leq(A, B)']);
    assert.deepEqual(await store(page), []);
    await press(page, 'ArrowLeft', 2);
    assert.deepEqual(await store(page), ['leq(A, B)']);
    await press(page, 'End');
    assert.equal(await position(page), 'Step 4 of 4');
    await page.locator('#slider').fill('2');
    assert.equal((await store(page)).length, 2);
    await press(page, 'ArrowLeft');
    assert.equal(await position(page), 'Step 1 of 4');
  }));

test('opens a why tree by keyboard, down to the goal', () =>
  onPage(countdown, 'n(4)', async (page) => {
    await press(page, 'End');
    await page.locator('#store .chip', { hasText: 'n(0)' }).focus();
    await press(page, 'Enter');
    assert.deepEqual(await texts(page, '#why .term'), ['n(0)', 'n(1)', 'n(2)']);
    for (let level = 0; level < 2; ++level) {
      await page.locator('#why [aria-expanded=false]').press('Enter');
    }
    assert.match(await page.locator('#why li').last().textContent(), /^n\(4\)#1 from the goal/);
    await page.locator('#why .chip', { hasText: 'n(3)' }).click();
    await page.locator('#why p', { hasText: 'Removed by' }).getByRole('button').click();
    assert.deepEqual(await texts(page, '#step .removed .term'), ['n(3)']);
  }));

test('shows backtracking, and the bindings that hold at each step', () =>
  onPage(':- chr_constraint p/1, try/1, bad/0. try(X) <=> ( X = [1|T], T = [], bad, fail ; X = 1 + 2 ).', 'p(f(V, 3 * V)), try(V)', async (page) => {
    await page.locator('#steps button', { hasText: '+ bad' }).click();
    assert.deepEqual(await store(page), ['p(f([1], 3*[1]))', 'bad']);
    await press(page, 'ArrowRight');
    assert.equal(await page.locator('#step h2').textContent(), 'Backtracking');
    assert.deepEqual(await texts(page, '#step .removed .term'), ['bad']);
    assert.deepEqual(await store(page), ['p(f(V, 3*V))']);
    await press(page, 'End');
    assert.deepEqual(await store(page), ['p(f(1+2, 3*(1+2)))']);
  }));

test('leaves a binding that backtracking does not reach', () =>
  onPage(':- chr_constraint p/1, q/1.', 'p(X), X = 1, member(Y, [1, 2]), q(Y), Y > 1', async (page) => {
    await page.locator('#steps button', { hasText: 'back to' }).click();
    assert.deepEqual(await store(page), ['p(1)']);
    assert.deepEqual(await texts(page, '#step dt'), ['Takes out', 'Unbinds', 'Still bound']);
    assert.deepEqual(await texts(page, '#step .equation'), ['Y = 1', 'X = 1']);
    assert.equal(await page.locator('#outcome').textContent(), 'The goal succeeded. X = 1, Y = 2');
  }));

test('fills in a variable so that the term reads the same', () =>
  onPage(':- chr_constraint p/1.', 'p(\\+ A), p(B = C), p(- D), p(D - D), p(_1 - _), A = (x, y), B = (-), C = (dynamic), D = 1', async (page) => {
    await press(page, 'End');
    assert.deepEqual(await store(page), ['p(_1-_G1)', 'p(1-1)', 'p(- 1)', 'p((-)=(dynamic))', 'p(\\+ (x, y))']);
  }));

test('shows the removal that stands, after many that were undone', () =>
  onPage(':- chr_constraint p/0, q/1. p, q(_) <=> true.', 'p, between(1, 20, N), q(N), N > 19', async (page) => {
    await press(page, 'ArrowRight');
    await page.locator('#store .chip').click();
    assert.match((await texts(page, '#why p')).at(-1), /^Removed by number 1, step \d+$/);
  }));

test('keeps the focus in a panel that a step redraws', () =>
  onPage(countdown, 'n(2)', async (page) => {
    await press(page, 'End');
    await page.locator('#store .chip').first().press('ArrowLeft');
    assert.equal(await page.evaluate(() => document.activeElement.id), 'store');
  }));

test('filters by rule and by constraint', () =>
  onPage(countdown, 'n(3)', async (page) => {
    await page.getByLabel('Rule').selectOption({ index: 1 });
    await press(page, 'ArrowRight', 2);
    assert.deepEqual(await texts(page, '#step .removed .term'), ['n(2)']);
    await page.getByLabel('Rule').selectOption('');
    await page.locator('#constraint-filter').selectOption({ label: 'done/1' });
    await press(page, 'End');
    assert.deepEqual(await texts(page, '#steps .summary'), ['+ done(3) ', '+ done(2) ', '+ done(1) ']);
    assert.deepEqual(await store(page), ['done(1)', 'done(2)', 'done(3)']);
  }));

test('keeps terms, names and source as text', () => {
  const markup = '</script><!--<script><img src=x onerror=console.log(1)>&amp;';
  const rules = `:- chr_constraint '<b>'/1. '<i>' @ '<b>'(X) ==> /* ${markup} */ atom(X).`;
  return onPage(rules, `'<b>'('${markup}')`, async (page) => {
    await press(page, 'End');
    assert.deepEqual(await store(page), [`'<b>'('${markup}')`]);
    assert.ok((await page.locator('#step pre').textContent()).includes(markup));
    assert.equal(await page.locator('img, b, i').count(), 0);
  });
});

test('shows a long run in few elements', () =>
  onPage(countdown, 'n(34000)', async (page) => {
    await press(page, 'End');
    await press(page, 'Shift+ArrowLeft');
    assert.equal(await position(page), 'Step 101,901 of 102,001');
    await page.locator('#store .chip').first().click();
    assert.ok((await page.locator('body *').count()) < 2000);
    assert.ok(await page.locator('#notice').isHidden());
  }));

test('says that recording stopped, and the goal goes on', () =>
  onPage(
    countdown,
    'n(50), find_chr_constraint(n(Last)), print(last(Last))',
    async (page, output) => {
      assert.match(output, /last\(0\)/);
      assert.match(await page.locator('#notice').textContent(), /limit of 20 steps/);
      assert.equal(await position(page), 'Step 0 of 20');
    },
    { options: ['--max-steps=20'] },
  ));

test('follows the colour scheme, in the plot too', () =>
  onPage(countdown, 'n(5)', async (page) => {
    const look = () => page.evaluate(() => [getComputedStyle(document.body).backgroundColor, document.querySelector('canvas').toDataURL()]);
    const [background, plot] = await look();
    await page.emulateMedia({ colorScheme: 'dark' });
    await page.waitForFunction((light) => document.querySelector('canvas').toDataURL() !== light, plot);
    assert.notEqual((await look())[0], background);
  }));
