# Builds the fuzzer. Only the parsers are recompiled, with clang's coverage and sanitizers. The rest
# comes from the ordinary build. tests/fuzz/run calls this from the top of the tree.
PARSERS := \
	$(addprefix src/api/,json json-event) \
	$(addprefix src/api/varlink/,connection event filter message methods stream) \
	$(addprefix src/base/,keyfile section state-file text) \
	$(addprefix src/cec/,line/address-config device/config device/quirks) \
	$(addprefix src/cec/protocol/,compose describe message opcodes operand translation) \
	$(addprefix src/chip/,config frame result) \
	$(addprefix src/display/,config font layout layout-file) \
	$(addprefix src/input/,key-names keymap keymap-file lircd-protocol sources toml) \
	$(addprefix src/keys/,infrared-config keypad-config) \
	$(addprefix src/port/,config edid edid-dump edid-file) \
	$(addprefix src/rtc/,schedule schedule-format) \
	$(addprefix src/standby/,trigger-store triggers wake-note) \
	src/daemon/config src/hw/line-spec src/sim/settings \
	$(addprefix tools/mqtt/,command config device password payload) \
	$(addprefix tools/pulse8/,firmware packet) \
	tools/run/json \
	$(addprefix tools/tdactl/,commands/recording failure times) \
	$(addprefix tools/tdactl/,filter filter-index parser rules/action rules/rule rules/window)
TARGETS := $(basename $(filter-out %/test-replay.c,$(wildcard tests/fuzz/*.c))) tests/support/edid
OBJECTS := $(patsubst %,build/fuzz/objects/%.o,$(PARSERS) $(TARGETS))
HEADER := build/fuzz/objects/gio.pch

PACKAGES := gio-unix-2.0 jansson libevdev libgpiod libsystemd
SANITIZE := -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all
FLAGS := -std=gnu11 -O1 -gline-tables-only -fno-omit-frame-pointer $(SANITIZE) \
	-fsanitize-coverage-ignorelist=tests/fuzz/coverage.ignore -D_GNU_SOURCE -DG_LOG_USE_STRUCTURED \
	-Isrc -Itests -Itools -Ibuild -Ibuild/src $(shell pkg-config --cflags $(PACKAGES))

build/fuzz/fuzzer: $(OBJECTS) build/tools/tdactl/libtdactl.a build/src/libtdad.a
	clang $(SANITIZE) -Wl,--wrap=g_file_test,--wrap=tdad_text_read_file -o $@ $^ \
		$(shell pkg-config --libs $(PACKAGES)) -li2c

build/fuzz/objects/%.o: %.c $(HEADER)
	mkdir -p $(@D)
	clang $(FLAGS) -include-pch $(HEADER) -MMD -MP -c -o $@ $<

# Precompile GLib's headers, which take longer to compile than any of the parsers.
$(HEADER): tests/fuzz/Makefile
	mkdir -p $(@D)
	echo '#include <gio/gio.h>' >$(@:.pch=.h)
	clang $(FLAGS) -MD -MP -o $@ $(@:.pch=.h)

-include $(OBJECTS:.o=.d) $(HEADER:.pch=.d)
