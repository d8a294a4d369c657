/* Formats a result as text, with its values aligned in columns. */
#include "tdactl/result-private.h"

#include "base/text.h"
#include "tdactl/values.h"

enum {
    INDENT = 2,
    GAP = 2,
};

typedef struct {
    GString *out;
    bool colour;
} Page;

static void write_object(Page *page, const CtlRecord *object, size_t indent, size_t column);

void ctl_append_styled(GString *out, bool colour, CtlStyle style, const char *text)
{
    static const char *const codes[] = {
        [CTL_STYLE_BOLD] = "1",     [CTL_STYLE_FAINT] = "2", [CTL_STYLE_GOOD] = "32",
        [CTL_STYLE_WARNING] = "33", [CTL_STYLE_BAD] = "31",  [CTL_STYLE_ACCENT] = "36",
    };

    if (colour && style != CTL_STYLE_PLAIN)
        g_string_append_printf(out, "\033[%sm%s\033[0m", codes[style], text);
    else
        g_string_append(out, text);
}

static size_t width_of(const char *text)
{
    size_t width = 0;

    for (; *text; text = g_utf8_next_char(text)) {
        const gunichar letter = g_utf8_get_char(text);

        width += g_unichar_iszerowidth(letter) ? 0 : g_unichar_iswide(letter) ? 2 : 1;
    }
    return width;
}

static char *label_of(const char *key)
{
    g_autofree char *label = ctl_format_label(key);

    return tdad_text_escape(label);
}

static void write_cell(Page *page, CtlStyle style, const char *text, size_t width)
{
    ctl_append_styled(page->out, page->colour, style, text);
    for (size_t used = width_of(text); used < width; used++)
        g_string_append_c(page->out, ' ');
}

static void write_line(Page *page, size_t indent, CtlStyle style, const char *text)
{
    write_cell(page, CTL_STYLE_PLAIN, "", *text ? indent : 0);
    write_cell(page, style, text, 0);
    g_string_append_c(page->out, '\n');
}

static bool is_shown_field(const CtlRecord *node)
{
    return node->kind == CTL_NODE_FIELD && node->text;
}

/* Returns the column at which the values of an object and its nested sections are aligned. */
static size_t value_column(const CtlRecord *object, size_t indent)
{
    size_t column = 0;

    for (unsigned i = 0; i < object->children->len; i++) {
        const CtlRecord *node = object->children->pdata[i];
        size_t needed = 0;

        if (is_shown_field(node)) {
            g_autofree char *label = label_of(node->key);

            needed = indent + width_of(label) + 1 + GAP;
        } else if (node->kind == CTL_NODE_OBJECT) {
            needed = value_column(node, indent + INDENT);
        }
        column = MAX(column, needed);
    }
    return column;
}

static const CtlRecord *find_cell(const CtlRecord *row, const char *key)
{
    for (unsigned i = 0; i < row->children->len; i++) {
        const CtlRecord *cell = row->children->pdata[i];

        if (is_shown_field(cell) && g_str_equal(cell->key, key))
            return cell;
    }
    return NULL;
}

typedef struct {
    const char *key;
    char *heading;
    size_t width;
} Column;

static void clear_column(gpointer data)
{
    g_free(((Column *)data)->heading);
}

static Column *column_for(GArray *columns, const char *key)
{
    for (unsigned i = 0; i < columns->len; i++)
        if (g_str_equal(g_array_index(columns, Column, i).key, key))
            return &g_array_index(columns, Column, i);

    g_autofree char *label = label_of(key);
    const Column column = {key, g_ascii_strup(label, -1), width_of(label)};

    g_array_append_val(columns, column);
    return &g_array_index(columns, Column, columns->len - 1);
}

static GArray *measure_table(const CtlRecord *table)
{
    GArray *columns = g_array_new(FALSE, FALSE, sizeof(Column));

    g_array_set_clear_func(columns, clear_column);
    for (unsigned i = 0; i < table->children->len; i++) {
        const CtlRecord *row = table->children->pdata[i];

        for (unsigned j = 0; j < row->children->len; j++) {
            const CtlRecord *cell = row->children->pdata[j];

            if (is_shown_field(cell)) {
                Column *column = column_for(columns, cell->key);

                column->width = MAX(column->width, width_of(cell->text));
            }
        }
    }
    return columns;
}

/* Writes one row of a table, or the column headings if `row` is NULL. */
static void write_row(Page *page, const GArray *columns, const CtlRecord *row, size_t indent)
{
    write_cell(page, CTL_STYLE_PLAIN, "", indent);
    for (unsigned i = 0; i < columns->len; i++) {
        const Column *column = &g_array_index(columns, Column, i);
        const CtlRecord *cell = row ? find_cell(row, column->key) : NULL;
        const size_t width = i + 1 < columns->len ? column->width + GAP : 0;

        if (cell)
            write_cell(page, cell->style, cell->text, width);
        else
            write_cell(page, CTL_STYLE_FAINT, row ? "-" : column->heading, width);
    }
    g_string_append_c(page->out, '\n');
}

static void write_table(Page *page, const CtlRecord *table, size_t indent)
{
    g_autoptr(GArray) columns = measure_table(table);

    write_row(page, columns, NULL, indent);
    for (unsigned i = 0; i < table->children->len; i++)
        write_row(page, columns, table->children->pdata[i], indent);
}

static void write_list(Page *page, const CtlRecord *list, size_t indent)
{
    for (unsigned i = 0; i < list->children->len; i++) {
        const CtlRecord *item = list->children->pdata[i];

        if (i > 0)
            g_string_append_c(page->out, '\n');
        write_line(page, indent, CTL_STYLE_BOLD, item->text);
        write_object(page, item, indent + INDENT, value_column(item, indent + INDENT));
    }
}

static void write_named(Page *page, const CtlRecord *node, size_t indent, size_t column)
{
    g_autofree char *label = label_of(node->key);

    if (node->kind == CTL_NODE_FIELD) {
        g_autofree char *lead = g_strdup_printf("%*s%s:", (int)indent, "", label);

        write_cell(page, CTL_STYLE_PLAIN, lead, column);
        write_line(page, 0, node->style, node->text);
    } else if (node->kind == CTL_NODE_OBJECT) {
        write_line(page, indent, CTL_STYLE_BOLD, label);
        write_object(page, node, indent + INDENT, column);
    } else {
        write_line(page, indent, CTL_STYLE_BOLD, label);
        write_table(page, node, indent + INDENT);
    }
}

static void write_object(Page *page, const CtlRecord *object, size_t indent, size_t column)
{
    for (unsigned i = 0; i < object->children->len; i++) {
        const CtlRecord *node = object->children->pdata[i];

        if (node->children->len == 0 && node->kind != CTL_NODE_FIELD) {
            if (node->text)
                write_line(page, indent, node->style, node->text);
        } else if (node->kind == CTL_NODE_LIST) {
            write_list(page, node, indent);
        } else if (node->kind == CTL_NODE_TABLE && indent == 0) {
            write_table(page, node, indent);
        } else if (node->kind != CTL_NODE_FIELD || node->text) {
            write_named(page, node, indent, column);
        }
    }
}

char *ctl_record_to_text(const CtlRecord *record, bool colour)
{
    Page page = {g_string_new(NULL), colour};

    write_object(&page, record, 0, value_column(record, 0));
    return g_string_free(page.out, FALSE);
}
