/* Sets up a libmosquitto handle, and takes it through TCP, TLS and CONNACK. */
#include "connect.h"

#include <errno.h>
#include <mqtt_protocol.h>
#include <poll.h>

#include "base/clock.h"
#include "base/error.h"
#include "base/text.h"

#define HANDSHAKE_TIMEOUT (20 * TDAD_SEC)

enum {
    HANDSHAKE_POLL_MSEC = 100,
    READS_AFTER_HANGUP = 8, /* enough for the rest of a TLS handshake, an alert or CONNACK */
    NO_ANSWER = -1,
};

typedef struct {
    int answer;        /* the reason code of CONNACK, or NO_ANSWER */
    char *first_error; /* the first error that the library has logged */
} Handshake;

const char *mqtt_describe_failure(int code, int cause)
{
    if (code >= MQTT_RC_UNSPECIFIED)
        return mosquitto_reason_string(code);
    if (code == MOSQ_ERR_ERRNO)
        return g_strerror(cause);
    if (code == MOSQ_ERR_EAI)
        return "its name cannot be looked up";
    if (code == MOSQ_ERR_KEEPALIVE)
        return "it does not answer";
    if (code == MOSQ_ERR_CONN_LOST || code == MOSQ_ERR_SUCCESS)
        return "it has closed the connection";
    return mosquitto_strerror(code);
}

static void on_connect(MqttHandle *handle, void *data, int reason, int flags,
                       const mosquitto_property *properties)
{
    ((Handshake *)data)->answer = reason;
}

/*
 * Keeps the first error that libmosquitto logs, because it reports the cause of a TLS failure only
 * in its log.
 */
static void on_log(MqttHandle *handle, void *data, int level, const char *text)
{
    Handshake *handshake = data;

    if (level == MOSQ_LOG_ERR && !handshake->first_error)
        handshake->first_error = tdad_text_escape(text);
}

/* Without this, OpenSSL would ask on the terminal for the passphrase of an encrypted key. */
static int refuse_passphrase(char *buffer, int size, int writing, void *data)
{
    *buffer = '\0';
    return 0;
}

/* Sets up TLS. libmosquitto verifies the broker's certificate and host name by default. */
static int configure_tls(MqttHandle *handle, const MqttConfig *config)
{
    if (!config->tls)
        return MOSQ_ERR_SUCCESS;
    if (config->ca_file)
        return mosquitto_tls_set(handle, config->ca_file, NULL, config->certificate_file,
                                 config->key_file, refuse_passphrase);
    /* mosquitto_tls_set() requires a file or a folder of CA certificates. */
    return mosquitto_int_option(handle, MOSQ_OPT_TLS_USE_OS_CERTS, 1)
               ?: mosquitto_tls_set(handle, NULL, "/etc/ssl/certs", config->certificate_file,
                                    config->key_file, refuse_passphrase);
}

static int open_connection(MqttHandle *handle, const MqttConfig *config, const char *will_topic)
{
    mosquitto_property *properties = NULL;
    int code;
    int cause;

    mosquitto_int_option(handle, MOSQ_OPT_PROTOCOL_VERSION, MQTT_PROTOCOL_V5);
    mosquitto_int_option(handle, MOSQ_OPT_TCP_NODELAY, 1);
    mosquitto_threaded_set(handle, true);
    code = configure_tls(handle, config)
               ?: mosquitto_username_pw_set(handle, config->username, config->password);
    if (!code && will_topic)
        code = mosquitto_will_set(handle, will_topic, (int)strlen("offline"), "offline", 1, true);
    if (code)
        return code;
    mosquitto_property_add_int32(&properties, MQTT_PROP_MAXIMUM_PACKET_SIZE, MQTT_PACKET_MAX);
    code = mosquitto_connect_bind_v5(handle, config->host, config->port, config->keep_alive_sec,
                                     NULL, properties);
    cause = errno;
    mosquitto_property_free_all(&properties);
    errno = cause;
    return code;
}

/*
 * Waits for the broker's CONNACK. The socket is not polled for writing. During a TLS handshake the
 * library reports that it wants to write while it is waiting to read, which would make this a busy
 * loop.
 */
static int await_answer(MqttHandle *handle, const Handshake *handshake)
{
    const int64_t deadline = g_get_monotonic_time() + HANDSHAKE_TIMEOUT;
    int hangups = 0;
    int code = MOSQ_ERR_SUCCESS;

    while (!code && handshake->answer == NO_ANSWER) {
        struct pollfd watched = {mosquitto_socket(handle), POLLIN | POLLRDHUP};

        if (g_get_monotonic_time() > deadline)
            return MOSQ_ERR_KEEPALIVE;
        if (watched.fd < 0 || hangups > READS_AFTER_HANGUP)
            return MOSQ_ERR_CONN_LOST;
        code = mosquitto_loop_write(handle, 1);
        /*
         * The first write may only finish the TLS handshake, in which case this second write sends
         * CONNECT.
         */
        if (!code)
            code = mosquitto_loop_write(handle, 1);
        if (!code && poll(&watched, 1, HANDSHAKE_POLL_MSEC) > 0)
            code = mosquitto_loop_read(handle, 1);
        hangups += (watched.revents & ~POLLIN) != 0;
    }
    return code;
}

static char *explain(const MqttConfig *config, const Handshake *handshake, int code, int cause)
{
    const char *text = mqtt_describe_failure(code, cause);

    if (handshake->answer == MQTT_RC_NOT_AUTHORIZED ||
        handshake->answer == MQTT_RC_BAD_USERNAME_OR_PASSWORD)
        return g_strdup("it has refused the login; check Username and the password");
    if (handshake->answer == MQTT_RC_UNSUPPORTED_PROTOCOL_VERSION)
        return g_strdup("it does not speak MQTT 5");
    if (handshake->answer > 0)
        return g_strdup_printf("it has refused: %s", mosquitto_reason_string(handshake->answer));
    if (handshake->first_error && config->tls)
        return g_strdup_printf("TLS has failed; check the broker's name, CaFile and the client "
                               "certificate (%s)",
                               handshake->first_error);
    if (code == MOSQ_ERR_CONN_LOST || code == MOSQ_ERR_PROTOCOL ||
        (code == MOSQ_ERR_ERRNO && (cause == EPROTO || cause == EPIPE)))
        return g_strconcat(text,
                           config->tls ? "; does it use TLS on this port, and accept this client's "
                                         "certificate?"
                                       : "; does it need TLS on this port?",
                           NULL);
    return g_strdup(text);
}

MqttHandle *mqtt_connect(const MqttConfig *config, const char *client_id, const char *will_topic,
                         GError **error)
{
    Handshake handshake = {NO_ANSWER};
    g_autoptr(MqttHandle) handle = mosquitto_new(client_id, true, &handshake);
    g_autofree char *reason = NULL;
    int code = MOSQ_ERR_ERRNO;

    if (handle) {
        mosquitto_connect_v5_callback_set(handle, on_connect);
        mosquitto_log_callback_set(handle, on_log);
        code = open_connection(handle, config, will_topic) ?: await_answer(handle, &handshake);
    }
    if (code || handshake.answer != MQTT_RC_SUCCESS)
        reason = explain(config, &handshake, code, errno);
    if (handle) {
        mosquitto_connect_v5_callback_set(handle, NULL);
        mosquitto_log_callback_set(handle, NULL);
    }
    g_free(handshake.first_error);
    if (!reason)
        return g_steal_pointer(&handle);
    g_set_error(error, TDAD_ERROR, TDAD_ERROR_UNREACHABLE,
                "cannot connect to the broker at %s, port %d: %s", config->host, config->port,
                reason);
    return NULL;
}
