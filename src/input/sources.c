/* Parses a list of the key sources cec, infrared and panel. */
#include "input/sources.h"

#include "base/text.h"
#include "input/input.h"

bool tdad_key_sources_read(TdadSection *section, const char *key, unsigned *sources, GError **error)
{
    g_auto(GStrv) names = tdad_section_get_list(section, key);

    *sources = names && *names ? 0 : (2U << TDAD_KEY_SOURCE_PANEL) - 1;
    for (char **name = names; name && *name; name++) {
        TdadKeySource source = 0;

        while (!tdad_text_same_name(*name, tdad_key_source_name(source))) {
            if (source++ == TDAD_KEY_SOURCE_PANEL)
                return tdad_section_fail(section, key, error, "use any of cec, infrared and panel");
        }
        *sources |= 1U << source;
    }
    return true;
}
