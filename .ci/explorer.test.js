// Opens the explorer in Chromium, and uses it as a person would. Usage: node --test, with DANA_DRIVER set.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const driver = resolve(process.env.DANA_DRIVER ?? "target/release/dana-driver");
const executablePath = process.env.CHROMIUM ?? execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim();
const quiet = ["--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync"];
const browser = await chromium.launch({ executablePath, args: quiet });
const folder = mkdtempSync(join(tmpdir(), "dana-explorer-"));
const output = join(folder, "page.html");
after(async () => {
  await browser.close();
  rmSync(folder, { recursive: true });
});

/** Makes a page, lets `use` work with it, and checks that it logged no error and asked for nothing else. */
async function explore(flags, fragment, use) {
  execFileSync(driver, ["explore", ...flags, "-o", output], { stdio: "pipe" });
  const page = await browser.newPage({ viewport: { width: 1500, height: 900 } });
  const problems = [];
  page.on("console", (message) => message.type() === "error" && problems.push(message.text()));
  page.on("pageerror", (error) => problems.push(error.stack));
  page.on("request", (request) => request.url().startsWith(pathToFileURL(output).href) || problems.push(request.url()));
  await page.goto(`${pathToFileURL(output)}#${fragment}`);
  const shown = async (view) => {
    await page.waitForSelector(`body[data-shown${view.includes("/") ? "" : "^"}="${view}"]`).catch((error) => assert.fail(`${problems}\n${error}`));
  };
  await shown(fragment);
  await use(page, shown);
  assert.deepEqual(problems, []);
  await page.close();
}

const gcd = "examples/dana/gcd.dana";

test("keys, links and the search change the pass, and the fragment follows", () =>
  explore([gcd], "cfg", async (page, shown) => {
    await page.keyboard.press("ArrowRight");
    await shown("select/text");
    assert.ok(page.url().endsWith("#select"));
    await page.click("nav >> text=layout");
    await shown("layout/text");
    await page.keyboard.press("/");
    await page.keyboard.type("rega");
    assert.deepEqual(await page.locator("#passes li:visible").allTextContents(), ["regalloc"]);
    await page.keyboard.press("Enter");
    await shown("regalloc/text");
    assert.ok((await page.locator("#passes .unchanged").allTextContents()).includes("arrays"));
  }));

test("a line lights up what it became, and the other way round", () =>
  explore([gcd], "select", async (page, shown) => {
    await page.click(".source >> text=rest := a % b");
    assert.match((await page.locator(".after .lit").allTextContents()).join("\n"), /idiv/);
    await page.click(".after >> text=add.32");
    assert.match(await page.locator(".source .lit").textContent(), /steps := steps \+ 1/);
    await page.keyboard.press("ArrowUp");
    assert.match(await page.locator(".source .lit").textContent(), /b := rest/);
    await page.click("nav >> text=emit");
    await shown("emit/text");
    assert.match((await page.locator(".after .lit").allTextContents()).join("\n"), /\.loc 1 11/);
  }));

test("the pictures show blocks, links, loops and intervals", () =>
  explore(["examples/dana/reverse.dana", "--registers=3"], "layout/blocks", async (page, shown) => {
    const go = (view) => page.evaluate((it) => (location.hash = it), view).then(() => shown(view));
    assert.equal(await page.locator(".picture .tinted").count(), 6);
    await go("closures/frames");
    assert.equal(await page.locator(".picture .edge.dashed").count(), 1);
    await go("cfg/graph");
    assert.equal(await page.locator(".picture .edge.strong").count(), 1);
    await go("regalloc/intervals");
    await page.selectOption("#function", "reverse");
    await page.waitForSelector(".picture .memory");
    assert.ok((await page.locator(".picture .solid").count()) > 5);
  }));

test("every view of every pass opens, in every language", async () => {
  for (const language of readdirSync("examples").filter((name) => name !== "bench")) {
    const programs = readdirSync(`examples/${language}`).filter((name) => !/\.(result|input|status)$/.test(name));
    const sizeOf = (name) => statSync(`examples/${language}/${name}`).size;
    const program = programs.sort((a, b) => sizeOf(a) - sizeOf(b))[Math.floor(programs.length / 3)];
    const flags = language === "dana" ? ["-O"] : [];
    await explore([`examples/${language}/${program}`, ...flags], "lex", async (page, shown) => {
      for (const pass of await page.locator("#passes a:not(.unchanged)").allTextContents()) {
        await page.evaluate((it) => (location.hash = it), pass);
        await shown(`${pass}/text`);
        for (const view of (await page.locator("#views button").allTextContents()).slice(1)) {
          await page.keyboard.press("v");
          await shown(`${pass}/${view.toLowerCase()}`);
        }
      }
    });
  }
});

test("a replaced pass stands beside the reference, with its verdict", async () => {
  const verdicts = { "": "identical", " | sed s/then.2/yes.2/": "renamed", " | sed 's/(== /(!= /'": "different", " | sed s/jump/leap/": "invalid" };
  for (const [edit, verdict] of Object.entries(verdicts)) {
    await explore([gcd, "--replace", `conditions=${driver} apply conditions${edit}`], "conditions/verdict", async (page) => {
      assert.equal((await page.locator("#verdict").textContent()).split("\n")[0], verdict);
      assert.equal((await page.locator(".after .added").count()) > 0, edit !== "");
    });
  }
});

test("program text stays text", async () => {
  const markup = "</script><img src=x onerror=console.error(1)><!-- $& id='data'>";
  const file = join(folder, "<b>bold.dana");
  writeFileSync(file, `def main # ${markup}\n  writeString: "${markup}"\n`);
  await explore([file], "parse", async (page) => {
    assert.equal(await page.locator("img, b").count(), 0);
    assert.ok((await page.locator(".after").textContent()).includes(markup));
    assert.equal(await page.locator("h1").textContent(), "<b>bold.dana");
  });
});

test("a program of 2,000 lines makes a page under 10 MB", async () => {
  const unit = (n) =>
    `  def f${n} is int: a as int [], n as int\n    var i s is int\n    loop:\n      if i >= n: break\n` +
    `      if a[i] % ${n + 2} = 0 and s < 900: s := s + a[i] * ${n}\n      else: a[i] := a[i] / (i + 1) - s\n      i := i + 1\n    return: s\n`;
  const numbers = Array.from({ length: 222 }, (_, n) => n);
  const file = join(folder, "long.dana");
  const calls = numbers.map((n) => `  writeInteger: f${n}(a, readInteger())\n`);
  writeFileSync(file, `def main\n  var a is int [99]\n${numbers.map(unit).join("")}${calls.join("")}`);
  await explore([file, "-O"], "regalloc", async (page) => {
    assert.ok(statSync(output).size < 10e6, `${statSync(output).size} bytes`);
    await page.click(".source >> text=s := s + a[i] * 187");
    assert.ok((await page.locator(".after .lit").count()) > 0);
  });
});
