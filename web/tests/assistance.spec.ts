import { editor, expect, test, write } from "./page.ts";

const TALLY = `const mark = '<b>';
type tally = monitor var total: integer;
  procedure entry add(n: integer); begin total := total + n end;
  procedure entry clear; begin total := 0 end;
begin total := 0 end;
var votes: tally;
begin init votes; { 𝄞 } writeln(mark);
end.`;

test.beforeEach(async ({ page, site }) => {
  await page.goto(site.url);
  await write(page, "tally.cpas", TALLY);
});

test("the pointer over a name shows its declaration, as text", async ({ page }) => {
  const middle = await editor(page).evaluate((content) => {
    const texts = document.createTreeWalker(content.children[6] as Node, NodeFilter.SHOW_TEXT);
    while (texts.nextNode() && !texts.currentNode.textContent?.includes("mark"));
    const [range, at] = [new Range(), texts.currentNode.textContent?.indexOf("mark") ?? 0];
    range.setStart(texts.currentNode, at + 1);
    range.setEnd(texts.currentNode, at + 3);
    const { x, y, width, height } = range.getBoundingClientRect();
    return [x + width / 2, y + height / 2] as const;
  });
  await page.mouse.move(...middle, { steps: 3 });
  await expect(page.locator(".meaning")).toHaveText("const mark = '<b>'");
});

test("after a monitor's name only its entries are offered", async ({ page }) => {
  await page.keyboard.press("Control+End");
  await page.keyboard.press("Home");
  await page.keyboard.type("votes.");
  await expect(page.locator(".cm-completionLabel")).toHaveText(["add", "clear"]);
  // In its first 75 ms the list takes no key, and an arrow would move the cursor and close it.
  await page.waitForTimeout(500);
  await page.keyboard.press("ArrowDown");
  await expect(page.locator(".meaning")).toContainText("procedure entry");
  const chosen = await page.locator(".cm-tooltip-autocomplete [aria-selected]").innerText();
  await page.keyboard.press("Enter");
  await expect(editor(page)).toContainText(`votes.${chosen}`);
});
