# make run           build, and open the sample book (or DIR=folder)
# make test          the quick tests
# make test-full     the slow ones: real window, Tesseract, Slurm, Wine, cross-validation, races
# make lint          gofmt, go vet and golangci-lint, with and without the window
# make compat        check that the releases' Go API, commands, flags and keys still work
# make models        train the shipped models again from ../shared
# make historical    train the OCR model "historical" and its folds' models: some hours, and can be resumed
# make reader        train the built-in reader: it clones its data and needs micromamba; two hours, and can be resumed
# make improve-models  train what improve judges the reader's readings by
# make structure-model  train the model of the roles of lines; it clones the same data
# make word-model    train the models of misread words; it needs the folds' models
# make accuracy      print every accuracy figure in docs/
# make noise-trial   print only what retraining does to the noise model
# make bench         print every speed figure in docs/
# make screenshots   take the guide's pictures again
# make install, make package: see docs/install.md

VERSION := $(shell sed -n 's/^ *Version *= *"\(.*\)"/\1/p' FyneApp.toml)
LDFLAGS := -X main.version=$(VERSION)

# Debian's names for what each kind of work needs.
BUILD_PACKAGES := gcc pkg-config libgl1-mesa-dev xorg-dev libxkbcommon-dev
RUN_PACKAGES := libgl1-mesa-dri tesseract-ocr libopenjp2-tools \
	$(addprefix tesseract-ocr-,eng deu fra lat frk frm enm script-frak)
TEST_PACKAGES := libxml2-utils imagemagick libtiff-tools tesseract-ocr-rus
WINDOW_TEST_PACKAGES := xvfb xauth xdotool x11-apps openbox
SLOW_TEST_PACKAGES := slurmctld slurmd slurm-client munge chromium parallel qemu-user
MODEL_PACKAGES := $(addprefix tesseract-ocr-,spa ita ces dan grc ell rus)
HISTORICAL_PACKAGES := wbritish wfrench wngerman witalian wdutch wspanish \
	$(addprefix fonts-,ebgaramond junicode cardo lindenhill fanwood oldstandard urw-base35 linuxlibertine gotico-antiqua blankenburg)
READER_PACKAGES := git $(addprefix tesseract-ocr-,nld pol swe por hun) $(addprefix fonts-,cmu freefont-otf) \
	$(addprefix fonts-gfs-,baskerville bodoni-classic didot didot-classic gazis olga porson solomos)
LINT_PACKAGES := flake8 mypy python3-numpy
WINE_PACKAGES := wine wine64 binutils-mingw-w64-x86-64

# need installs those of some packages that are missing, and only then asks for root.
need = assets/need-packages $(1)

LINT_VERSION := v2.15.0
LINT := build/golangci-lint-$(LINT_VERSION)

# The commits whose exported Go names are promised.
RELEASES := a4ddf25 f902fac

# In the order of training: the later ones learn from what the earlier ones predict.
MODELS := typeface noise allograph block line quality layout

.PHONY: build run deps test test-full lint compat models historical reader improve-models word-model accuracy noise-trial bench screenshots
.PHONY: structure-model clean FORCE

build: build/catchword

deps:
	@$(call need,$(BUILD_PACKAGES))

# go build knows better than make what is out of date.
build/catchword: deps FORCE
	go build -ldflags '$(LDFLAGS)' -o $@ .

build/catchword-headless: FORCE
	CGO_ENABLED=0 go build -tags headless -ldflags '$(LDFLAGS)' -o $@ .

run:
	@$(call need,$(BUILD_PACKAGES) $(RUN_PACKAGES))
	@$(MAKE) --no-print-directory build/catchword
	build/catchword $(if $(DIR),"$$DIR",--sample)

test:
	@$(call need,$(BUILD_PACKAGES) $(RUN_PACKAGES) $(TEST_PACKAGES))
	go test -short ./...

test-full:
	@$(call need,$(BUILD_PACKAGES) $(RUN_PACKAGES) $(TEST_PACKAGES) $(WINDOW_TEST_PACKAGES) $(SLOW_TEST_PACKAGES) $(WINE_PACKAGES))
	go test -timeout 25m ./...
	go test -short -race -timeout 25m ./app/... ./labels/... ./ui/...
	GOARCH=arm64 go test -exec qemu-aarch64 ./internal/matmul ./engine/reader/internal/network
	.ci/test-windows

lint: deps $(LINT)
	@unformatted=$$(gofmt -l .); test -z "$$unformatted" || { echo "not formatted: $$unformatted"; exit 1; }
	go vet ./...
	CGO_ENABLED=0 go vet -tags headless ./...
	$(LINT) run ./...
	@$(call need,$(LINT_PACKAGES))
	cd tools/reader && /usr/bin/python3 -m flake8 && /usr/bin/python3 -m mypy --cache-dir ../../build/mypy .

$(LINT):
	GOBIN="$(CURDIR)/build" go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(LINT_VERSION)
	mv build/golangci-lint $@

compat: deps
	go run ./tools/apicheck $(RELEASES)
	go test ./internal/compat

models:
	@$(call need,$(RUN_PACKAGES) $(MODEL_PACKAGES))
	for model in $(MODELS); do go run ./tools/$${model}model || exit; done

structure-model:
	go run ./tools/structuremodel

historical:
	@$(call need,$(RUN_PACKAGES) $(MODEL_PACKAGES) $(HISTORICAL_PACKAGES))
	go run ./tools/historicalmodel
	cp build/historical/all.traineddata assets/historical/historical.traineddata
	go run ./tools/improvemodel -pages 3 -historical build/historical $(CACHE)

build/historical/fold2.traineddata:
	@$(call need,$(RUN_PACKAGES) $(MODEL_PACKAGES) $(HISTORICAL_PACKAGES))
	go run ./tools/historicalmodel -models fold0,fold1,fold2

# Slow inputs are kept here, so that a run can be resumed. Empty it when a model or measure changes.
CACHE := -cache build/cache

build/reader/lines/typeset.tsv:
	@$(call need,$(RUN_PACKAGES) $(MODEL_PACKAGES) $(HISTORICAL_PACKAGES) $(READER_PACKAGES))
	go run ./tools/readerlines

PYTHON := build/python/bin/python

$(PYTHON):
	micromamba create --yes --prefix "$(CURDIR)/build/python" --channel conda-forge python=3.12 'pytorch-cpu>=2.9' numpy opencv rapidfuzz

reader: build/reader/lines/typeset.tsv $(PYTHON)
	$(PYTHON) -B tools/reader/train.py build/reader/lines build/reader/checkpoint.pt
	$(PYTHON) -B tools/reader/export.py build/reader/network.json --checkpoint build/reader/checkpoint.pt
	go run ./tools/readermodel

improve-models:
	go run ./tools/improvemodel $(CACHE)

# The books that the reader has not seen, as improve reads them.
build/improved-builtin:
	rm -rf $@ $@.part
	go run ./tools/improvemodel -evaluate -run $@.part $(CACHE)
	mv $@.part $@

# The corpus as improve reads it with Tesseract, each book by the model that has not seen it.
build/improved: build/historical/fold2.traineddata
	rm -rf $@ $@.part
	go run ./tools/improvemodel -pages 3 -historical build/historical -evaluate -run $@.part $(CACHE)
	mv $@.part $@

word-model: build/improved build/improved-builtin
	go run ./tools/wordmodel
	go run ./tools/wordmodel -builtin build/improved-builtin

accuracy: build/improved build/improved-builtin build/reader/lines/typeset.tsv
	@$(call need,$(RUN_PACKAGES) $(MODEL_PACKAGES))
	for model in $(MODELS) word historical reader improve structure; do go run ./tools/$${model}model -evaluate $(CACHE) || exit; done
	go run ./tools/qualitymodel -wider $(CACHE)
	go run ./tools/qualitymodel -retraining $(CACHE)
	go run ./tools/noisemodel -retrain $(CACHE)
	go run ./tools/diagnosistrial $(CACHE)
	go run ./tools/booktrial $(CACHE)
	go run ./tools/booktrial -others $(CACHE)
	go run ./tools/wordmodel -evaluate -builtin build/improved-builtin
	go run ./tools/readermodel -tuning
	go run ./tools/tuningtrial

noise-trial: build/noise-cache/made
	go run ./tools/noisemodel -retrain -cache build/noise-cache

# The cache holds the pages' ink and the folds' models. It is emptied when their code changes.
build/noise-cache/made: $(shell find $(addprefix engine/,noise learn raster format page) -name '*.go' ! -name '*_test.go')
	rm -rf $(@D)
	mkdir -p $(@D)
	touch $@

bench: build/catchword build/catchword-headless
	@$(call need,$(RUN_PACKAGES) $(TEST_PACKAGES) $(WINDOW_TEST_PACKAGES))
	go run ./tools/speedtrial build/catchword-headless
	go test -p 1 -run '^$$' -bench . -timeout 60m ./...

screenshots: build/catchword
	@$(call need,$(RUN_PACKAGES) $(WINDOW_TEST_PACKAGES) imagemagick)
	go run ./tools/screenshots

clean:
	rm -rf build

-include assets/packaging/package.mk
