/* Fuzz target for the bytes that one client writes to the lircd socket. */
#include "input/lircd-protocol.h"
#include "target.h"

static const char *next_line(char **rest)
{
    char *line = strsep(rest, "\n");

    g_assert_nonnull(*rest);
    fuzz_check_text(g_strdelimit(line, "\t", ' '));
    return line;
}

/* Reads one reply as lircd(8) describes it, and tells whether it reports success. */
static bool read_reply(char **rest)
{
    const char *verdict;
    guint64 count;

    g_assert_cmpstr(next_line(rest), ==, "BEGIN");
    g_assert_cmpuint(strlen(next_line(rest)), <=, TDAD_LIRCD_LINE_MAX);
    verdict = next_line(rest);
    g_assert_true(g_str_equal(verdict, "SUCCESS") || g_str_equal(verdict, "ERROR"));
    g_assert_cmpstr(next_line(rest), ==, "DATA");
    g_assert_true(g_ascii_string_to_unsigned(next_line(rest), 10, 1, G_MAXUINT, &count, NULL));
    for (; count > 0; count--)
        g_assert_cmpuint(strlen(next_line(rest)), <=, TDAD_LIRCD_LINE_MAX);
    g_assert_cmpstr(next_line(rest), ==, "END");
    return g_str_equal(verdict, "SUCCESS");
}

bool fuzz_lircd(const uint8_t *data, size_t size)
{
    g_autoptr(GString) replies = g_string_new(NULL);
    TdadLircdReader reader = {0};
    bool accepted = true;
    char *rest;

    tdad_lircd_answer(&reader, (const char *)data, size / 2, "tdad", replies);
    tdad_lircd_answer(&reader, (const char *)data + size / 2, size - size / 2, "tdad", replies);
    rest = replies->str;
    for (size_t i = 0; i < size; i++)
        if (data[i] == '\n')
            accepted &= read_reply(&rest);
    g_assert_cmpstr(rest, ==, "");
    return accepted;
}
