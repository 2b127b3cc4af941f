import { existsSync } from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { MANUAL, PAGES, read } from './pages';

function anchorsOf(file) {
  const titles = [...read(file).matchAll(/^#+ (.*)/gm)].map(([, title]) => title.toLowerCase());
  return titles.map((title) => title.replace(/[^\w -]/g, '').replaceAll(' ', '-'));
}

it.each(PAGES)('every link and path in %s leads somewhere', (page) => {
  const links = [...read(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)];
  const broken = links.filter(([, file, anchor]) => {
    const target = file ? path.join(path.dirname(page), file) : page;
    return !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor));
  });
  const folders = 'simulator|assembler|project|server|debug-adapter|cli|extension|examples|test';
  const paths = [...read(page).matchAll(new RegExp(`\`((?:${folders})/[\\w./-]*)\``, 'g'))];
  const missing = paths.filter(([, file]) => !existsSync(file));
  expect([...broken, ...missing].map(([text]) => text)).toEqual([]);
});

it('the README lists every page', () => {
  expect(MANUAL.filter((page) => !read('README.md').includes(`](${page})`))).toEqual([]);
});
