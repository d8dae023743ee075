# Installing and packaging. docs/install.md describes the targets and the variables.

PREFIX     ?= /usr/local
BINDIR     ?= $(PREFIX)/bin
LIBDIR     ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
DATADIR    ?= $(PREFIX)/share
LDCONFIG   ?= ldconfig

.PHONY: install install-mpi uninstall dist deb

# $(call each_installed,ACTION) calls ACTION with the mode, the source and the destination of every file.
define each_installed
$(call $(1),755,$(BUILD)/polytol,$(BINDIR)/polytol)
$(call $(1),644,$(BUILD)/$(SHARED),$(LIBDIR)/$(SHARED))
$(call $(1),644,$(BUILD)/libpolytol.a,$(LIBDIR)/libpolytol.a)
$(call $(1),644,$(BUILD)/polytol.pc,$(LIBDIR)/pkgconfig/polytol.pc)
$(call each_file,$(1),$(wildcard include/polytol/*.h),include/,$(INCLUDEDIR)/)
$(call each_file,$(1),$(wildcard share/polytol.1),share/,$(DATADIR)/man/man1/)
$(call each_file,$(1),$(wildcard share/polytol.schema.json),share/,$(DATADIR)/polytol/)
$(if $(wildcard share/polytol.bash),$(call $(1),644,share/polytol.bash,$(DATADIR)/bash-completion/completions/polytol))
$(call each_file,$(1),$(shell find polytopes -type f),,$(DATADIR)/polytol/)
$(call each_file,$(1),LICENSE $(wildcard README.md) $(shell find docs -type f),,$(DATADIR)/doc/polytol/)
endef

# $(call each_file,ACTION,FILES,FOLDER,DESTINATION) keeps the files' paths below FOLDER. Scripts stay scripts.
define each_file
$(foreach file,$(2),$(call $(1),$$(test -x $(file) && echo 755 || echo 644),$(file),$(4)$(file:$(3)%=%))
)
endef

copy   = @install -D -m $(1) $(2) "$(DESTDIR)$(3)"
remove = @rm -f "$(DESTDIR)$(3)"
# The loader finds a library in /usr/local/lib only through its cache, which belongs to root.
refresh_loader = @if [ -z "$(DESTDIR)" ] && [ "$$(id -u)" = 0 ]; then $(LDCONFIG) || true; fi

install: all
	@case "$(PREFIX)" in /*) ;; *) echo "PREFIX must start with /, but is $(PREFIX)" >&2; exit 2;; esac
	@rm -f $(BUILD)/polytol.pc
	@packaging/pkg-config "$(PREFIX)" "$(INCLUDEDIR)" "$(LIBDIR)" $(VERSION) "$(LIBS)" >$(BUILD)/polytol.pc
	$(call each_installed,copy)
	@ln -sf $(SHARED) "$(DESTDIR)$(LIBDIR)/$(SONAME)"
	@ln -sf $(SONAME) "$(DESTDIR)$(LIBDIR)/libpolytol.so"
	$(refresh_loader)
	@echo "Installed polytol $(VERSION) in $(DESTDIR)$(PREFIX)"

install-mpi: install mpi
	$(call copy,755,$(BUILD)/polytol-mpi,$(BINDIR)/polytol-mpi)

# Files that the user added beside ours stay, and so do their folders.
uninstall:
	$(call each_installed,remove)
	@rm -f "$(DESTDIR)$(LIBDIR)/$(SONAME)" "$(DESTDIR)$(LIBDIR)/libpolytol.so" "$(DESTDIR)$(BINDIR)/polytol-mpi"
	@for folder in "$(INCLUDEDIR)" "$(DATADIR)" "$(DATADIR)/doc"; do \
	    [ ! -d "$(DESTDIR)$$folder/polytol" ] || find "$(DESTDIR)$$folder/polytol" -type d -empty -delete; \
	done
	$(refresh_loader)
	@echo "Removed polytol from $(DESTDIR)$(PREFIX)"

dist:
	@[ -e .git ] || { echo "make dist packs the last commit, so it needs a git checkout" >&2; exit 2; }
	@scripts/dependencies dist
	@mkdir -p $(BUILD)
	@git archive --prefix=polytol-$(VERSION)/ -o $(BUILD)/polytol-$(VERSION).tar.gz HEAD
	@echo "Wrote $(BUILD)/polytol-$(VERSION).tar.gz"

deb:
	@scripts/dependencies build deb
	@rm -rf $(BUILD)/deb
	@$(MAKE) install DESTDIR=$(BUILD)/deb/debian/polytol PREFIX=/usr \
	    LIBDIR=/usr/lib/$$(dpkg-architecture -qDEB_HOST_MULTIARCH) >/dev/null
	@packaging/deb $(BUILD)/deb $(VERSION) $(BUILD)
