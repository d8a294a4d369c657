/* Tests that the writer thread's queue is bounded, and keeps its order across a stall. */
#include "daemon/writer-thread.h"
#include "support/loop.h"

typedef struct {
    GMutex stall; /* the test holds this to block the writer */
    unsigned written;
} Reader;

typedef struct {
    Reader *reader;
    unsigned number;
} Item;

static void write_item(gpointer data)
{
    const Item *item = data;

    g_mutex_lock(&item->reader->stall);
    g_assert_cmpuint(item->number, ==, item->reader->written);
    item->reader->written++;
    g_mutex_unlock(&item->reader->stall);
}

static void test_stall(void)
{
    TdadWriterThread *writer = tdad_writer_thread_new(write_item);
    Item items[TDAD_WRITER_THREAD_QUEUE_MAX + 1];
    Reader reader = {0};

    g_mutex_init(&reader.stall);
    g_mutex_lock(&reader.stall);
    for (unsigned i = 0; i < G_N_ELEMENTS(items); i++) {
        items[i] = (Item){&reader, i};
        g_assert_cmpint(tdad_writer_thread_push(writer, &items[i]), ==,
                        i < TDAD_WRITER_THREAD_QUEUE_MAX);
    }
    g_assert_true(tdad_writer_thread_is_behind(writer));
    g_mutex_unlock(&reader.stall);
    TEST_WAIT_UNTIL(!tdad_writer_thread_is_behind(writer));
    g_assert_cmpuint(reader.written, ==, TDAD_WRITER_THREAD_QUEUE_MAX);
    tdad_writer_thread_free(writer);
    g_mutex_clear(&reader.stall);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/writer-thread/queue-is-bounded-and-keeps-its-order", test_stall);
    return g_test_run();
}
