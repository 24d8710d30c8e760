import AxeBuilder from '@axe-core/playwright';
import { expect } from '@playwright/test';

/** The settings on show that no help describes. */
function unexplained(page) {
  return page.locator('aside[aria-label=Settings] :is(input, select)').evaluateAll((controls) =>
    controls
      .filter((control) => {
        const help = document.getElementById(control.getAttribute('aria-describedby'));
        return !(help?.textContent || control.getAttribute('aria-description'));
      })
      .map((control) => control.outerHTML),
  );
}

/** Fails, in either theme, on what axe finds serious and on a setting without help. */
export async function check(page, place) {
  const faults = [];
  for (const colorScheme of ['dark', 'light']) {
    await page.emulateMedia({ colorScheme });
    await expect(page.locator('html')).toHaveAttribute('data-theme', colorScheme);
    // For speed, axe is loaded once, and gathers its results in the page, which has no frames.
    const axeSource = (await page.evaluate(() => 'axe' in window)) ? ';' : undefined;
    const axe = new AxeBuilder({ page, axeSource }).setLegacyMode();
    const { violations } = await axe.options({ resultTypes: ['violations'] }).analyze();
    for (const { id, impact, nodes } of violations) {
      if (impact === 'serious' || impact === 'critical')
        faults.push(...nodes.map(({ html }) => `${colorScheme}, ${id}: ${html.slice(0, 200)}`));
    }
  }
  expect.soft([...faults, ...(await unexplained(page))], place).toEqual([]);
}
