/*
 * The feature that sends a device's key events to LIRC programs on a socket, if Lircd= is enabled.
 */
#include "input/lircd.h"
#include "base/unix-socket.h"
#include "daemon/features/feature.h"
#include "input/sources.h"

/* Kodi's default Lircmap.xml maps the Linux key names under this remote name. */
#define DEFAULT_REMOTE "devinput"

enum {
    REMOTE_LENGTH_MAX = 64
};

typedef struct {
    TdadFeature parent;
    char *path; /* NULL if the socket is disabled */
    char *remote;
    unsigned sources;
    TdadParts *parts;
    TdadLircd *lircd;
} LircdFeature;

static bool read_remote(LircdFeature *self, TdadSection *section, GError **error)
{
    const char *name = tdad_section_get_string(section, "LircdRemote");

    self->remote = g_strdup(name && *name ? name : DEFAULT_REMOTE);
    for (size_t i = 0; self->remote[i]; i++)
        if (!g_ascii_isgraph(self->remote[i]) || i == REMOTE_LENGTH_MAX)
            return tdad_section_fail(section, "LircdRemote", error,
                                     "use up to %d ASCII characters, and no spaces",
                                     REMOTE_LENGTH_MAX);
    return true;
}

static bool read_settings(TdadFeature *feature, TdadSection *section,
                          const TdadEnvironment *environment, GError **error)
{
    LircdFeature *self = (LircdFeature *)feature;
    g_autofree char *path = tdad_section_get_path(section, "LircdSocket");
    struct sockaddr_un address;
    bool enabled = false;

    if (!tdad_section_get_bool(section, "Lircd", &enabled, error) ||
        !tdad_key_sources_read(section, "LircdSources", &self->sources, error) ||
        !read_remote(self, section, error))
        return false;
    if (!enabled)
        return true;
    if (!path && !environment->socket_dir)
        return tdad_section_fail(section, "Lircd", error,
                                 "the daemon has no folder for sockets; set LircdSocket");
    self->path =
        path ? g_steal_pointer(&path)
             : g_strconcat(environment->socket_dir, "/lircd-", tdad_section_name(section), NULL);
    return tdad_unix_address(&address, self->path) ||
           tdad_section_fail(section, "LircdSocket", error,
                             "%s is too long for a socket; use a path of at most %zu bytes",
                             self->path, sizeof address.sun_path - 1);
}

static void start(TdadFeature *feature, TdadParts *parts)
{
    LircdFeature *self = (LircdFeature *)feature;
    g_autoptr(GError) error = NULL;

    self->parts = parts;
    if (self->path && !self->lircd)
        self->lircd = tdad_lircd_new(&parts->context, parts->input, self->path, &error);
    if (self->lircd)
        tdad_lircd_configure(self->lircd, self->remote, self->sources);
    if (error)
        g_warning("%s: no socket for LIRC programs until a reload: %s", parts->context.name,
                  error->message);
}

static void clear(TdadFeature *feature)
{
    LircdFeature *self = (LircdFeature *)feature;

    g_clear_object(&self->lircd);
    g_clear_pointer(&self->path, g_free);
    g_clear_pointer(&self->remote, g_free);
}

/*
 * Most LIRC programs exit when their connection closes, so the socket is kept unless its path
 * changes.
 */
static void update(TdadFeature *feature, TdadFeature *fresh)
{
    LircdFeature *self = (LircdFeature *)feature;
    LircdFeature *other = (LircdFeature *)fresh;
    TdadLircd *kept =
        g_strcmp0(self->path, other->path) == 0 ? g_steal_pointer(&self->lircd) : NULL;

    clear(feature);
    self->lircd = kept;
    self->path = g_steal_pointer(&other->path);
    self->remote = g_steal_pointer(&other->remote);
    self->sources = other->sources;
    start(feature, self->parts);
}

const TdadFeatureClass tdad_lircd_feature = {
    .size = sizeof(LircdFeature),
    .read = read_settings,
    .start = start,
    .update = update,
    .clear = clear,
};
