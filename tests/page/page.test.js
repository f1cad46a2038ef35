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
  for (const key of ["Tab", "Tab", "Tab", "Tab", "ArrowDown", "ArrowRight"]) await page.keyboard.press(key);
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
  assert.deepEqual(await page.locator("main li").allTextContents(), ["Carnivoreinferred", "Meat", "young cat Kitten"]);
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
  const page = await open("classify --logic el", [`${ANIMALS} ${faulty}`]);
  await page.locator("summary", { hasText: "1 × SubClassOf" }).click();
  await page.getByText("Meat SubClassOf X or Y").waitFor();
  assert.match(await page.locator("main").innerText(), /may be incomplete.*classes: 2\s+Odd\s*root cause\s+Odd SubClassOf/s);
});

test("a diff shows its groups, and the ancestors before and after", async () => {
  const page = await open("diff --explain", [ANIMALS, `${ANIMALS} SubClassOf(:Hound ObjectSomeValuesFrom(:eats :Meat))`]);
  assert.equal(await page.locator("main h3").first().textContent(), "Gained subsumptions: 2, from this added axiom");
  assert.equal(await page.locator(".steps .added").first().textContent(), "+ Hound SubClassOf eats some Meat");
  const boxes = (caption) => page.locator("figure", { hasText: caption }).locator("text").allTextContents();
  assert.deepEqual(await boxes("Before"), ["Thing", "Animal", "Dog ≡ Hound"]);
  assert.deepEqual(await boxes("After"), ["Thing", "Animal", "Carnivore", "Dog ≡ Hound"]);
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

/** The lines of the list under a heading of the view. */
function listed(page, heading) {
  return page.locator("main h3", { hasText: new RegExp(`^${heading}`) }).locator("+ *").locator("li").allTextContents();
}

async function visit(page, name, shown = name) {
  await page.evaluate((hash) => (location.hash = hash), name);
  await shows(page, shown);
}

test("around equivalent classes it agrees with query, and judges each member", async () => {
  const axioms = `${ANIMALS} EquivalentClasses(:Pet :Companion) SubClassOf(:Hound :Pet) SubClassOf(:Puppy :Hound) ClassAssertion(:Hound :rex)
    EquivalentClasses(:Eater ObjectIntersectionOf(:Animal ObjectSomeValuesFrom(:eats :Meat)))`;
  const page = await open("realize", [axioms]);
  const query = (name, wanted) => {
    const lines = execFileSync(binary, ["query", "0.ofn", "-q", "--class", name, ...wanted.split(" ")], { cwd: folder, encoding: "utf8" });
    return lines.split("\n").filter((line) => line).map((line) => line.split("/").at(-1));
  };
  const wanted = { Parents: "--superclasses --direct", Children: "--subclasses --direct", Equivalents: "--equivalents", Instances: "--instances --direct" };
  for (const name of ["Dog", "Hound", "Pet", "Companion", "Puppy", "Animal", "Eater"]) {
    await visit(page, name);
    for (const [heading, flags] of Object.entries(wanted)) {
      const shown = (await listed(page, heading)).map((line) => line.replace("inferred", "")).filter((line) => line !== "Thing");
      assert.deepEqual(shown.sort(), query(name, flags).filter((other) => other !== name), `${heading} of ${name}`);
    }
  }
  assert.deepEqual(await listed(page, "Equivalents"), ["Carnivoreinferred"]);
  await visit(page, "Hound");
  assert.deepEqual(await listed(page, "Parents"), ["Animalinferred", "Companioninferred", "Pet"]);
  assert.deepEqual(await listed(page, "Equivalents"), ["Dog"]);
  await visit(page, "rex");
  assert.deepEqual(await listed(page, "Types"), ["Doginferred", "Hound"]);
});

const OBO = "http://purl.obolibrary.org/obo/";
const note = (id, property, text) => `AnnotationAssertion(${property} <${OBO}X_${id}> "${text}")`;
const inOwl = (name) => `<http://www.geneontology.org/formats/oboInOwl#${name}>`;
const TERMS = [
  ...["cell", "Ménière's T-cell body", "nucleus", "obsolete nucleus", "apoptotic process", "nucleolus"].map(
    (label, id) => `Declaration(Class(<${OBO}X_${id}>)) ${note(id, "rdfs:label", label)}`,
  ),
  `Declaration(Class(<${OBO}X_7>)) TransitiveObjectProperty(:partOf) SubObjectPropertyOf(:partOf :overlaps)`,
  `SubClassOf(<${OBO}X_5> ObjectSomeValuesFrom(:partOf <${OBO}X_2>)) SubClassOf(<${OBO}X_2> ObjectSomeValuesFrom(:partOf <${OBO}X_0>))`,
  note(3, "owl:deprecated", "true"),
  note(4, inOwl("hasNarrowSynonym"), "apoptosis"),
  note(4, inOwl("hasAlternativeId"), "X:99"),
  note(5, `<${OBO}IAO_0000115>`, "A dense <body>."),
].join("\n");

test("search forgives, finds synonyms and merged ids, and has obsolete terms last", async () => {
  const page = await open("classify", [TERMS]);
  const cases = { apoptosis: [4], "x:99": [4], "menieres t cell bodies": [1], tcell: [1], nuclei: [2, 5, 3], cells: [0, 1], "obsolete nuc": [3] };
  for (const [query, ids] of Object.entries(cases)) {
    await page.fill("#search", query);
    assert.deepEqual(await page.locator("#results span > bdi").allTextContents(), ids.map((id) => `X:${id}`), query);
  }
  await page.fill("#search", "");
  assert.deepEqual((await rows(page)).slice(-3), ["nucleus", "Obsolete terms: 1", "Ids without a label or a place: 1"]);
});

test("an id leads to a class, with its definition and its direct relations", async () => {
  const page = await open("classify", [TERMS], { hash: "#X:5" });
  assert.match(await page.locator("main").innerText(), /A dense <body>\..*Relations\s+partOf\s+nucleus X:2\s+Ancestors/s);
  await visit(page, "X:99", "apoptotic process");
  await page.getByLabel("Show ids").check();
  await shows(page, "X:4");
  assert.equal(await page.locator("[aria-selected] > .row").textContent(), "X:4");
  await visit(page, "X:3");
  assert.equal(await page.locator("[aria-selected] > .row:visible").textContent(), "X:3");
});

test("each unsatisfiable class is under Nothing, with a reason or a command", async () => {
  const many = Array.from({ length: 60 }, (_, number) => `SubClassOf(:U${number} :Odd)`).join(" ");
  const axioms = `${ANIMALS} ${many} SubClassOf(:Odd :Cat) SubClassOf(:Odd :Dog) SubClassOf(:Meat ObjectUnionOf(:X :Y))`;
  const page = await open("classify --logic el", [axioms], { hash: "#U9" });
  assert.deepEqual((await rows(page)).slice(0, 3), ["Thing", "Nothing", "Odd"]);
  assert.match(await page.locator("main").innerText(), /may be incomplete/);
  const command = (await page.locator("pre").textContent()).replace("elkhorn", binary);
  assert.match(execFileSync("sh", ["-c", `${command} -q`], { cwd: folder, encoding: "utf8" }), /U9 SubClassOf Odd/);
  await visit(page, "Odd");
  await page.locator(".steps a", { hasText: "Cat" }).first().click();
  await shows(page, "Cat");
});

test("a diff marks changed classes, lists changes at both ends, and finds a removed class", async () => {
  const edited = `${ANIMALS} SubClassOf(:Dog ObjectSomeValuesFrom(:eats :Cat))`;
  const page = await open("diff --relations", [`${ANIMALS} SubClassOf(:Dodo :Animal)`, edited], { hash: "#Cat" });
  assert.deepEqual(await page.locator(".row.changed").allTextContents(), ["Dog ≡ Hound"]);
  assert.match((await listed(page, "Changes that lead here"))[0], /^gained: Dog SubClassOf eats some Cat/);
  await page.keyboard.type("/dodo\n");
  await page.getByText("This class was removed.").waitFor();
});

test("Back returns to the same place, folds and search", async () => {
  const children = Array.from({ length: 250 }, (_, number) => `SubClassOf(:C${number} :Meat)`).join(" ");
  const page = await open("classify", [`${ANIMALS} ${children}`], { hash: "#Meat" });
  await page.getByText("Show more (150 left)").click();
  await page.fill("#search", "young");
  await page.locator("main").evaluate((main) => main.scrollTo(0, 2000));
  await page.locator("#results a").click();
  await shows(page, "young cat");
  await page.goBack();
  await shows(page, "Meat");
  assert.equal(await page.locator("main").evaluate((main) => main.scrollTop), 2000);
  assert.equal((await listed(page, "Children")).length, 200);
  assert.equal(await page.inputValue("#search"), "young");
  await page.fill("#search", "");
  assert.deepEqual(await rows(page), ["Thing", "Animal", "Meat"]);
});

test("a pun has both views, and awkward names stay in their boxes", async () => {
  const labels = `AnnotationAssertion(rdfs:label :Cat "${"猫科动物".repeat(9)}") AnnotationAssertion(rdfs:label :Animal "\u202eevil and long words go on and on")`;
  const options = { viewport: { width: 360, height: 700 }, hash: "#Cat" };
  const page = await open("realize", [`${ANIMALS} ClassAssertion(:Meat :Cat) ${labels}`], options);
  assert.deepEqual(await page.locator("h3.view").allTextContents(), ["As a class", "As an individual"]);
  assert.doesNotMatch(await page.locator("main").textContent(), /\u202e/);
  const fit = (box) => box.querySelector("text").getBBox().width <= box.querySelector("rect").getBBox().width;
  for (const box of await page.locator("svg a").all()) assert.ok(await box.evaluate(fit));
  assert.ok(Math.abs(await page.locator("main").evaluate((main) => main.getBoundingClientRect().top)) < 1);
});
