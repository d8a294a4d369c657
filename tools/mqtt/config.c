/* Reads and checks the settings. No error message repeats text that could be a password. */
#include "config.h"

#include <gio/gio.h>

#include "base/error.h"
#include "base/text.h"
#include "password.h"

#define NAME_CHARACTERS G_CSET_A_2_Z G_CSET_a_2_z G_CSET_DIGITS "_-"
#define NAME_RULE "1 to 64 letters, digits, hyphens and underscores"
#define PASSWORD_ADVICE                                                                            \
    "put the password in a file of its own and give its path in PasswordFile, or use the systemd " \
    "credential tdad-mqtt.password"

enum {
    FILE_SIZE_MAX = 256 * 1024,
    GROUPS_MAX = 32,
    PREFIX_MAX = 200,
    PLAIN_PORT = 1883,
    TLS_PORT = 8883,
};

static bool fail(GError **error, const char *message)
{
    g_set_error_literal(error, TDAD_ERROR, TDAD_ERROR_INVALID_CONFIGURATION, message);
    return false;
}

bool mqtt_name_is_valid(const char *name)
{
    const size_t length = strspn(name, NAME_CHARACTERS);

    return length > 0 && length <= MQTT_NAME_MAX && !name[length];
}

MqttConfig *mqtt_config_new(void)
{
    const MqttConfig defaults = {
        .groups = g_new0(char *, 1),
        .prefix = g_strdup("tdad"),
        .discovery = true,
        .discovery_prefix = g_strdup("homeassistant"),
        .commands_per_sec = 10,
        .keep_alive_sec = 30,
        .reconnect_min_msec = 1000,
        .reconnect_max_sec = 60,
    };

    return g_memdup2(&defaults, sizeof defaults);
}

void mqtt_config_free(MqttConfig *self)
{
    g_free(self->host);
    g_free(self->name);
    g_strfreev(self->groups);
    g_free(self->prefix);
    g_free(self->username);
    g_free(self->password_file);
    g_free(self->password);
    g_free(self->ca_file);
    g_free(self->certificate_file);
    g_free(self->key_file);
    g_free(self->discovery_prefix);
    g_free(self);
}

static void replace(char **field, const char *value)
{
    g_free(*field);
    *field = g_strdup(value);
}

bool mqtt_config_set_broker(MqttConfig *self, const char *text, GError **error)
{
    const bool secure = g_ascii_strncasecmp(text, "mqtts://", strlen("mqtts://")) == 0;
    const bool plain = g_ascii_strncasecmp(text, "mqtt://", strlen("mqtt://")) == 0;
    const char *rest = secure || plain ? strstr(text, "//") + 2 : text;
    g_autofree char *bare = g_strndup(rest, strlen(rest) - g_str_has_suffix(rest, "/"));
    g_autoptr(GSocketConnectable) address = g_network_address_parse(bare, 0, NULL);
    const char *host = address ? g_network_address_get_hostname(G_NETWORK_ADDRESS(address)) : "";

    if (strchr(text, '@'))
        return fail(error, "the broker's address cannot hold a login; set Username, "
                           "and " PASSWORD_ADVICE);
    if (!*host || host[strspn(host, NAME_CHARACTERS ".:%")] || g_str_has_suffix(bare, ":0") ||
        (strchr(host, ':') && !g_hostname_is_ip_address(host)))
        return fail(error, "write the broker as HOST or HOST:PORT, with a port from 1 to 65535");
    if (secure && self->tls_chosen && !self->tls)
        return fail(error, "mqtts:// contradicts Tls=no");
    replace(&self->host, host);
    self->port = g_network_address_get_port(G_NETWORK_ADDRESS(address));
    if (secure)
        self->tls = self->tls_chosen = true;
    return true;
}

bool mqtt_config_set_name(MqttConfig *self, const char *name, GError **error)
{
    if (!mqtt_name_is_valid(name))
        return fail(error, "a box's name has " NAME_RULE);
    if (g_str_equal(name, MQTT_GROUP_LEVEL))
        return fail(error, "that name is reserved for the topics of groups; choose another");
    replace(&self->name, name);
    return true;
}

/* Returns the value of a configuration key, or NULL if the key is absent or empty. */
static const char *get_text(TdadSection *section, const char *key)
{
    const char *value = tdad_section_get_string(section, key);

    return value && *value ? value : NULL;
}

static bool read_names(MqttConfig *self, TdadSection *section, GError **error)
{
    const char *broker = get_text(section, "Broker");
    const char *name = get_text(section, "Name");
    g_auto(GStrv) groups = tdad_section_get_list(section, "Groups");
    g_autoptr(GError) cause = NULL;

    /*
     * The error is reported without the configuration key, because otherwise it would quote the
     * value, which may contain a password.
     */
    if (broker && !mqtt_config_set_broker(self, broker, &cause))
        return tdad_section_fail(section, NULL, error, "Broker: %s", cause->message);
    if (name && !mqtt_config_set_name(self, name, &cause))
        return tdad_section_fail(section, "Name", error, "%s", cause->message);
    if (!groups)
        return true;
    if (g_strv_length(groups) > GROUPS_MAX)
        return tdad_section_fail(section, "Groups", error, "%d groups are the limit", GROUPS_MAX);
    for (char **group = groups; *group; group++) {
        if (!mqtt_name_is_valid(*group))
            return tdad_section_fail(section, "Groups", error, "a group's name has " NAME_RULE);
        if (g_strv_contains((const char *const *)group + 1, *group))
            return tdad_section_fail(section, "Groups", error, "%s is listed twice", *group);
    }
    g_strfreev(self->groups);
    self->groups = g_steal_pointer(&groups);
    return true;
}

static bool read_prefix(TdadSection *section, const char *key, char **prefix, GError **error)
{
    const char *value = get_text(section, key);

    if (!value)
        return true;
    if (strlen(value) > PREFIX_MAX || !g_regex_match_simple("^[\\w.-]+(/[\\w.-]+)*/?$", value,
                                                            G_REGEX_RAW, G_REGEX_MATCH_DEFAULT))
        return tdad_section_fail(section, key, error,
                                 "a prefix has up to %d letters, digits, dots, hyphens and "
                                 "underscores, with single slashes between its levels",
                                 PREFIX_MAX);
    g_free(*prefix);
    *prefix = g_strndup(value, strlen(value) - g_str_has_suffix(value, "/"));
    return true;
}

static bool read_login(MqttConfig *self, TdadSection *section, GError **error)
{
    replace(&self->username, get_text(section, "Username"));
    self->password_file = tdad_section_get_path(section, "PasswordFile");
    self->ca_file = tdad_section_get_path(section, "CaFile");
    self->certificate_file = tdad_section_get_path(section, "CertificateFile");
    self->key_file = tdad_section_get_path(section, "KeyFile");
    self->tls_chosen = get_text(section, "Tls") != NULL;
    return tdad_section_get_bool(section, "Tls", &self->tls, error);
}

static bool read_section(MqttConfig *self, TdadSection *section, GError **error)
{
    if (!read_login(self, section, error) || !read_names(self, section, error) ||
        !read_prefix(section, "TopicPrefix", &self->prefix, error) ||
        !read_prefix(section, "DiscoveryPrefix", &self->discovery_prefix, error) ||
        !tdad_section_get_bool(section, "Discovery", &self->discovery, error) ||
        !tdad_section_get_bool(section, "PublishKeys", &self->publish_keys, error) ||
        !tdad_section_get_bool(section, "AllowRawFrames", &self->allow_raw_frames, error) ||
        !tdad_section_get_bool(section, "AllowStandby", &self->allow_standby, error) ||
        !tdad_section_get_int(section, "GroupSpreadSec", 0, MQTT_SPREAD_MAX_SEC,
                              &self->group_spread_sec, error) ||
        !tdad_section_get_int(section, "CommandsPerSec", 1, 1000, &self->commands_per_sec, error) ||
        !tdad_section_get_int(section, "KeepAliveSec", 10, 3600, &self->keep_alive_sec, error) ||
        !tdad_section_get_int(section, "ReconnectMinMsec", 10, 600000, &self->reconnect_min_msec,
                              error) ||
        !tdad_section_get_int(section, "ReconnectMaxSec", 1, 3600, &self->reconnect_max_sec, error))
        return false;
    /* An unknown key is an error, because a mistyped Tls would send the password in clear text. */
    return tdad_section_check_keys(section, error);
}

/*
 * Fails if a line of the file seems to contain a password. This check must run before the file is
 * parsed, because the parser's error messages quote the offending line.
 */
static bool check_no_password(const char *text, const char *origin, GError **error)
{
    g_autoptr(GRegex) secret =
        g_regex_new("^[^#;\\w]*(mqtt\\W?_?)?(pas+w|pass\\b|pwd|secret)(?![a-z]*[ _-]?file\\b)|"
                    "^[^#;\\w]*broker[^#]*@",
                    G_REGEX_CASELESS | G_REGEX_RAW, G_REGEX_MATCH_DEFAULT, NULL);
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);

    for (size_t i = 0; lines[i]; i++) {
        if (g_regex_match(secret, lines[i], G_REGEX_MATCH_DEFAULT, NULL)) {
            g_set_error(error, TDAD_ERROR, TDAD_ERROR_INVALID_CONFIGURATION,
                        "%s:%zu: this file cannot hold a password; " PASSWORD_ADVICE, origin,
                        i + 1);
            return false;
        }
    }
    return true;
}

bool mqtt_config_parse(MqttConfig *self, const char *text, const char *origin, GError **error)
{
    g_autoptr(TdadKeyFile) file =
        check_no_password(text, origin, error) ? tdad_key_file_parse(text, origin, error) : NULL;
    const GPtrArray *sections = file ? tdad_key_file_sections(file) : NULL;

    for (guint i = 0; sections && i < sections->len; i++) {
        TdadSection *section = sections->pdata[i];

        if (i > 0 || !tdad_text_same_name(tdad_section_kind(section), "MQTT") ||
            *tdad_section_name(section))
            return tdad_section_fail(section, NULL, error, "this file has one group, [MQTT]");
        if (!read_section(self, section, error))
            return false;
    }
    return file != NULL;
}

bool mqtt_config_load(MqttConfig *self, const char *path, GError **error)
{
    g_autofree char *text = tdad_text_read_file(path, FILE_SIZE_MAX, error);

    return text && mqtt_config_parse(self, text, path, error);
}

/* Returns the path of a systemd credential, or NULL if the service has not been given it. */
static char *find_credential(const char *folder, const char *name)
{
    g_autofree char *path = folder && *folder ? g_build_filename(folder, name, NULL) : NULL;

    return path && g_file_test(path, G_FILE_TEST_EXISTS) ? g_steal_pointer(&path) : NULL;
}

static bool check_readable(const char *key, const char *path, GError **error)
{
    if (!path || access(path, R_OK) == 0)
        return true;

    const int cause = errno;
    g_autofree char *safe = tdad_text_escape(path);

    g_set_error(error, TDAD_ERROR, TDAD_ERROR_INVALID_CONFIGURATION, "%s: cannot read %s: %s", key,
                safe, g_strerror(cause));
    return false;
}

static bool complete_tls(MqttConfig *self, const char *credentials, GError **error)
{
    const bool has_files = self->ca_file || self->certificate_file || self->key_file;

    if (!self->tls_chosen)
        self->tls = has_files || self->port == TLS_PORT;
    if (!self->port)
        self->port = self->tls ? TLS_PORT : PLAIN_PORT;
    if (has_files && !self->tls)
        return fail(error, "Tls=no contradicts CaFile, CertificateFile and KeyFile");
    if (self->certificate_file && !self->key_file)
        self->key_file = find_credential(credentials, "tdad-mqtt.key");
    if (!self->certificate_file != !self->key_file)
        return fail(error, "a client certificate needs CertificateFile, and its key in KeyFile or "
                           "in the systemd credential tdad-mqtt.key");
    return check_readable("CaFile", self->ca_file, error) &&
           check_readable("CertificateFile", self->certificate_file, error) &&
           check_readable("KeyFile", self->key_file, error);
}

static bool complete_name(MqttConfig *self, GError **error)
{
    const char *host = g_get_host_name();
    g_autofree char *label = g_strndup(host, strcspn(host, "."));

    return self->name || mqtt_config_set_name(self, label, NULL) ||
           fail(error, "the host's name does not fit in a topic; give the box a Name");
}

bool mqtt_config_complete(MqttConfig *self, const char *credentials, GError **error)
{
    if (!self->host)
        return fail(error, "no broker is named; give --broker, or Broker in the configuration");
    if (!complete_name(self, error) || !complete_tls(self, credentials, error))
        return false;
    if (!self->password_file)
        self->password_file = find_credential(credentials, "tdad-mqtt.password");
    if (!self->password_file)
        return true;
    if (!self->username)
        self->username = g_strdup(self->name);
    self->password = mqtt_password_read(self->password_file, error);
    return self->password != NULL;
}
