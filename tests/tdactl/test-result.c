/* Tests how results are formatted as text and as JSON. */
#include "tdactl/result.h"

#include "api/json.h"

static void check(const CtlRecord *record, const char *text, const char *json)
{
    g_autofree char *shown = ctl_record_to_text(record, false);
    g_autoptr(json_t) tree = ctl_record_to_json(record);
    g_autofree char *dumped = json_dumps(tree, JSON_COMPACT | JSON_ENSURE_ASCII);

    g_assert_cmpstr(shown, ==, text);
    g_assert_cmpstr(g_strdelimit(dumped, "\"", '\''), ==, json);
}

static void test_fields(void)
{
    g_autoptr(CtlRecord) record = ctl_record_new();
    g_autoptr(GVariant) values = g_variant_ref_sink(g_variant_new_parsed(
        "{'PhysicalAddress': <uint16 0x1200>, 'LogicalAddresses': <[byte 4]>, 'OsdName': <''>}"));

    ctl_put_bool(record, "on", true);
    ctl_put_json(record, "hidden", json_integer(1));
    ctl_put_all(ctl_section(record, "cec"), values);
    ctl_put_line(record, "Done.");
    check(record,
          "On:                   yes\n"
          "CEC\n"
          "  Physical address:   1.2.0.0\n"
          "  Logical addresses:  4 (Playback 1)\n"
          "  OSD name:           -\n"
          "Done.\n",
          "{'on':true,'hidden':1,'cec':{'physicalAddress':4608,'logicalAddresses':[4],'osdName':''}"
          "}");
}

static void test_tables(void)
{
    g_autoptr(CtlRecord) record = ctl_record_new();
    CtlRecord *table = ctl_table(record, "alarms", "None.");

    check(record, "None.\n", "{'alarms':[]}");

    CtlRecord *row = ctl_row(table);

    ctl_put_string(row, "name", "\u76ee\u899a\u307e");
    ctl_put(row, "left", json_integer(90), "1min 30s");
    ctl_put_string(ctl_row(table), "name", "a");
    check(record, "NAME    LEFT\n\u76ee\u899a\u307e  1min 30s\na       -\n",
          "{'alarms':[{'name':'\\u76EE\\u899A\\u307E','left':90},{'name':'a'}]}");
}

static void test_escapes(void)
{
    g_autoptr(CtlRecord) record = ctl_record_new();

    ctl_put_string(record, "name", "\033[2J\n\xc2\x9b\xff");
    check(record, "Name:  \\x1b[2J\\x0a\\u009b\\xff\n", "{'name':'\\u001B[2J\\n\\u009B\\uFFFD'}");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/result/values-line-up-across-sections", test_fields);
    g_test_add_func("/result/table-columns-fit-wide-letters", test_tables);
    g_test_add_func("/result/control-characters-are-escaped", test_escapes);
    return g_test_run();
}
