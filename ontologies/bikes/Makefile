# A made-up OBO project, released in the manner of the Ontology Development Kit. To build it with Elkhorn:
#
#     make ROBOT="elkhorn robot --catalog catalog-v001.xml"

ROBOT = robot --catalog catalog-v001.xml
OUT = release
VERSION = 2026-01-01
OBO = http://purl.obolibrary.org/obo

REASON = reason --reasoner ELK --equivalent-classes-allowed asserted-only --exclude-tautologies structural
RELAX = relax --include-subclass-of true
REDUCE = reduce -r ELK --include-subproperties true
ANNOTATE = annotate --ontology-iri $(OBO)/bike/$(@F) annotate -V $(OBO)/bike/releases/$(VERSION)/$(@F) \
	--annotation owl:versionInfo $(VERSION)

all: $(addprefix $(OUT)/,bike-full.ofn bike-base.ofn bike-simple.ofn bike.obo bike.json terms.tsv)

$(OUT)/bike-full.ofn: bike-edit.obo | $(OUT)
	$(ROBOT) merge --input $< $(REASON) $(RELAX) $(REDUCE) $(ANNOTATE) --output $@

$(OUT)/bike-base.ofn: bike-edit.obo | $(OUT)
	$(ROBOT) merge --input $< $(REASON) $(RELAX) $(REDUCE) \
		remove --base-iri $(OBO)/BIKE_ --axioms external --preserve-structure false --trim false $(ANNOTATE) --output $@

$(OUT)/bike-simple.ofn: bike-edit.obo seed.txt | $(OUT)
	$(ROBOT) merge --input $< $(REASON) $(RELAX) remove --axioms equivalent \
		filter --term-file seed.txt --select "annotations ontology anonymous self" --trim true --signature true \
		$(REDUCE) repair --merge-axiom-annotations true $(ANNOTATE) --output $@

$(OUT)/bike.obo: $(OUT)/bike-full.ofn
	$(ROBOT) convert --input $< --check false -f obo --clean-obo "strict drop-untranslatable-axioms" -o $@

$(OUT)/bike.json: $(OUT)/bike-base.ofn
	$(ROBOT) convert --input $< --check false -f json -o $@

# Elkhorn has no `export`, so it hands this line to ROBOT.
$(OUT)/terms.tsv: $(OUT)/bike-base.ofn
	$(ROBOT) export --input $< --header "ID|LABEL" --export $@

$(OUT):
	mkdir -p $@

.PHONY: all
