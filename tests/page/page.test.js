// The HTML page in headless Chromium. ELKHORN names the binary, and CHROMIUM the browser.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { after, before, test } from "node:test";
import { pathToFileURL } from "node:url";

import { chromium } from "playwright-core";

const binary = resolve(process.env.ELKHORN ?? "target/release/elkhorn");
const folder = mkdtempSync(join(tmpdir(), "elkhorn-page-"));
const ANIMALS = `SubClassOf(:Cat :Animal) SubClassOf(:Dog :Animal) SubClassOf(:Cat ObjectSomeValuesFrom(:eats :Meat))
  EquivalentClasses(:Carnivore ObjectIntersectionOf(:Animal ObjectSomeValuesFrom(:eats :Meat)))
  SubClassOf(:Kitten :Cat) EquivalentClasses(:Dog :Hound) DisjointClasses(:Cat :Dog) ClassAssertion(:Kitten :tom)
  AnnotationAssertion(rdfs:label :Kitten "young cat")`;
let browser;
const faults = [];

before(async () => {
  browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium" });
});

after(async () => {
  await browser.close();
  rmSync(folder, { recursive: true });
  assert.deepEqual(faults, [], "no page raises an error, opens a dialog or fetches anything");
});

/** Runs a command on ontologies with these axioms, and opens its page. */
async function open(command, versions, { hash = "", ...options } = {}) {
  const files = versions.map((axioms, number) => {
    writeFileSync(join(folder, `${number}.ofn`), `Prefix(:=<http://example.org/>) Ontology(${axioms})`);
    return `${number}.ofn`;
  });
  execFileSync(binary, [...command.split(" "), ...files, "--quiet", "-o", "page.html"], { cwd: folder });
  const page = await browser.newPage(options);
  page.setDefaultTimeout(10_000);
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("dialog", (dialog) => faults.push(dialog.message()) && dialog.dismiss());
  page.on("request", (request) => request.url().startsWith("file:") || faults.push(request.url()));
  await page.goto(pathToFileURL(join(folder, "page.html")) + hash);
  return page;
}

const shows = (page, name) => page.locator("main h2").getByText(name, { exact: true }).waitFor();
const rows = (page) => page.locator(".row:visible").allTextContents();

test("the tree unfolds on demand, by keyboard alone", async () => {
  const page = await open("classify", [ANIMALS]);
  assert.deepEqual(await rows(page), ["Thing", "Animal", "Meat"]);
  for (const key of ["Tab", "Tab", "Tab", "ArrowDown", "ArrowRight"]) await page.keyboard.press(key);
  assert.deepEqual(await rows(page), ["Thing", "Animal", "Carnivore", "Dog ≡ Hound", "Meat"]);
  for (const key of ["ArrowRight", "Enter"]) await page.keyboard.press(key);
  await shows(page, "Carnivore");
  assert.ok(page.url().endsWith("#http://example.org/Carnivore"));
  for (const key of ["ArrowLeft", "ArrowLeft"]) await page.keyboard.press(key);
  assert.deepEqual(await rows(page), ["Thing", "Animal", "Meat"]);
});

test("a class's link shows it, with inferred edges set apart", async () => {
  const page = await open("classify", [ANIMALS], { hash: "#http://example.org/Cat" });
  await shows(page, "Cat");
  assert.deepEqual(await page.locator("main li").allTextContents(), ["Carnivoreinferred", "young cat Kitten"]);
  assert.deepEqual(await page.locator("svg text").allTextContents(), ["Thing", "Animal", "Carnivore", "Cat"]);
  assert.equal(await page.locator("svg path.inferred").count(), 1);
  assert.equal(await page.locator("[aria-selected] > .row").textContent(), "Cat");
});

test("search finds labels and ids, and individuals show their types", async () => {
  const page = await open("realize", [`${ANIMALS} SubClassOf(<http://purl.obolibrary.org/obo/GO_7> :Meat)`]);
  for (const [query, name] of [["CAT you", "young cat"], ["go:7", "GO:7"], ["cat", "Cat"], ["tom", "tom"]]) {
    await page.keyboard.type(`/${query}\n`);
    await shows(page, name);
  }
  assert.match(await page.locator("main").innerText(), /Types: 1\s+young cat/);
});

test("the overview explains unsatisfiable classes, and lists unused axioms", async () => {
  const faulty = "SubClassOf(:A :Odd) SubClassOf(:Odd :Cat) SubClassOf(:Odd :Dog) SubClassOf(:Meat ObjectUnionOf(:X :Y))";
  const page = await open("classify", [`${ANIMALS} ${faulty}`]);
  await page.getByText("1 × SubClassOf").click();
  await page.getByText("Meat SubClassOf X or Y").waitFor();
  assert.match(await page.locator("main").innerText(), /may be incomplete.*classes: 2\s+Odd\s*root cause\s+Odd SubClassOf/s);
});

test("a diff shows its groups, and the ancestors before and after", async () => {
  const page = await open("diff --explain", [ANIMALS, `${ANIMALS} SubClassOf(:Hound ObjectSomeValuesFrom(:eats :Meat))`]);
  assert.equal(await page.locator("main h3").first().textContent(), "Gained subsumptions: 2, from this added axiom");
  assert.equal(await page.locator(".steps .added").first().textContent(), "+ Hound SubClassOf eats some Meat");
  const boxes = (caption) => page.locator("figure", { hasText: caption }).locator("text").allTextContents();
  assert.deepEqual(await boxes("Before"), ["Thing", "Animal", "Dog"]);
  assert.deepEqual(await boxes("After"), ["Thing", "Animal", "Carnivore", "Dog"]);
});

test("labels and IRIs stay text", async () => {
  const label = `</script><img src=x onerror=alert(1)> "' <!-- <script> &amp;`;
  const iri = "javascript:alert(2)";
  const axioms = `SubClassOf(<${iri}> :A) AnnotationAssertion(rdfs:label <${iri}> "${label.replace('"', '\\"')}")`;
  for (const [command, versions] of [["classify", [axioms]], ["diff --explain", [axioms, `${axioms} SubClassOf(<${iri}> :B) `]]]) {
    const page = await open(command, versions.map((version) => `Declaration(Class(:B)) ${version}`));
    await page.keyboard.type("/onerror\n");
    await shows(page, label);
    assert.equal(await page.locator("img, a:not([href^='#'])").count(), 0);
  }
});

test("it fits a phone, and follows the colour scheme", async () => {
  const papers = new Set();
  for (const colorScheme of ["light", "dark"]) {
    const long = `SubClassOf(:Cat :${"Long".repeat(40)})`;
    const options = { colorScheme, viewport: { width: 360, height: 700 }, hash: "#http://example.org/Cat" };
    const page = await open("classify", [`${ANIMALS} ${long}`], options);
    assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
    papers.add(await page.evaluate(() => getComputedStyle(document.body).backgroundColor));
  }
  assert.equal(papers.size, 2);
});

test("a class far down a long list of siblings is revealed once", async () => {
  const siblings = Array.from({ length: 700 }, (_, number) => `SubClassOf(:C${number} :A)`).join(" ");
  const page = await open("classify", [siblings], { hash: "#http://example.org/C650" });
  assert.equal(await page.locator("[aria-selected] > .row").textContent(), "C650");
  await page.getByText("399 more…").click();
  await page.getByText("99 more…", { exact: true }).click();
  assert.equal((await rows(page)).length, 702);
});
