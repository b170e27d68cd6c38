# Installing and packaging; included by the Makefile. See docs/install.md.

PREFIX ?= /usr/local
DESTDIR ?=
HEADLESS ?= linux-amd64 windows-amd64 darwin-arm64

PACKAGING := assets/packaging
DIST := build/dist
FYNE_VERSION := v1.7.4
FYNE := build/fyne-$(FYNE_VERSION)
MINGW := x86_64-w64-mingw32

# The scripts get folders through the environment, where spaces do no harm.
install uninstall: export CATCHWORD_PREFIX = $(PREFIX)
install uninstall: export CATCHWORD_DESTDIR = $(DESTDIR)

.PHONY: install uninstall package package-deb package-archive package-windows package-headless package-licences

install: build/catchword build/THIRD-PARTY.txt
	$(PACKAGING)/install-files install

uninstall:
	$(PACKAGING)/install-files remove

package: package-deb package-archive package-headless package-windows
	cd $(DIST) && sha256sum catchword* >SHA256SUMS

package-deb: build/catchword package-licences
	@$(call need,dpkg-dev)
	$(PACKAGING)/make-deb $(VERSION) $(DIST)

# Fyne's packager counts up the build number in FyneApp.toml, so it gets a copy.
package-archive: build/catchword $(FYNE) package-licences
	@$(call need,xz-utils)
	rm -rf build/archive
	mkdir -p build/archive/assets
	cp FyneApp.toml main.go build/archive
	cp assets/icon.png build/archive/assets
	strip -o build/archive/catchword build/catchword
	cd build/archive && XZ_OPT=-0 ../$(notdir $(FYNE)) package --os linux --executable catchword
	tar -C build/archive -xf build/archive/Catchword.tar.xz --one-top-level=unpacked
	cp LICENSE build/THIRD-PARTY.txt build/archive/unpacked/catchword
	XZ_OPT=-3 tar -C build/archive/unpacked --owner=0 --group=0 -cJf $(DIST)/catchword-$(VERSION)-linux-$$(go env GOARCH).tar.xz catchword
	rm -rf build/archive

# windowsgui opens no console beside the window. Commands are for the headless program.
package-windows: build/windows-resources.o package-licences
	CGO_ENABLED=1 GOOS=windows GOARCH=amd64 CC=$(MINGW)-gcc go build \
		-ldflags '$(LDFLAGS) -s -w -H windowsgui -extldflags "-static $<"' \
		-o $(DIST)/catchword-$(VERSION)-windows-amd64.exe .

package-headless: $(addprefix package-headless-,$(HEADLESS))

# The stem is any system and processor that Go builds for, such as linux-arm64.
package-headless-%: package-licences FORCE
	CGO_ENABLED=0 GOOS=$(firstword $(subst -, ,$*)) GOARCH=$(lastword $(subst -, ,$*)) go build -tags headless \
		-ldflags '$(LDFLAGS) -s -w' -o $(DIST)/catchword-headless-$(VERSION)-$*$(if $(filter windows-%,$*),.exe) .

build/windows-resources.o: assets/icon.png FyneApp.toml $(PACKAGING)/windows.rc FORCE
	@$(call need,gcc-mingw-w64-x86-64-win32 imagemagick)
	mkdir -p build
	convert assets/icon.png -define icon:auto-resize=256,48,32,16 build/icon.ico
	sed 's/@VERSION@/$(VERSION)/; s/@NUMBERS@/$(shell echo $(VERSION) | tr . ,),0/' $(PACKAGING)/windows.rc | $(MINGW)-windres -O coff -o $@

build/THIRD-PARTY.txt: go.mod $(PACKAGING)/CREDITS.txt $(PACKAGING)/third-party
	mkdir -p build
	$(PACKAGING)/third-party >$@.part
	mv $@.part $@

package-licences: build/THIRD-PARTY.txt
	mkdir -p $(DIST)
	cp LICENSE $< $(DIST)

$(FYNE):
	GOBIN="$(CURDIR)/build" CGO_ENABLED=0 go install fyne.io/tools/cmd/fyne@$(FYNE_VERSION)
	mv build/fyne $@
