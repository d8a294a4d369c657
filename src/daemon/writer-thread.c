/* A bounded queue of writes, served by a thread pool of one thread. */
#include "daemon/writer-thread.h"

#define PUSH_WAIT_USEC (50 * G_TIME_SPAN_MILLISECOND)
#define FREE_WAIT_USEC (200 * G_TIME_SPAN_MILLISECOND)

/* Reference-counted, because a blocked write can outlast the owner. Each item holds a reference. */
struct TdadWriterThread {
    TdadWriteFunc write_item;
    GThreadPool *pool;
    GMutex lock;
    GCond drained;
    unsigned unwritten;
};

static void clear(gpointer data)
{
    TdadWriterThread *self = data;

    g_cond_clear(&self->drained);
    g_mutex_clear(&self->lock);
}

static void write_in_thread(gpointer item, gpointer data)
{
    TdadWriterThread *self = data;

    self->write_item(item);
    g_mutex_lock(&self->lock);
    if (--self->unwritten == 0)
        g_cond_broadcast(&self->drained);
    g_mutex_unlock(&self->lock);
    g_atomic_rc_box_release_full(self, clear);
}

/* Waits, for a limited time, until the queue is empty. The caller holds the lock. */
static void wait_until_drained(TdadWriterThread *self, GTimeSpan timeout)
{
    const gint64 deadline = g_get_monotonic_time() + timeout;

    while (self->unwritten > 0)
        if (!g_cond_wait_until(&self->drained, &self->lock, deadline))
            return;
}

bool tdad_writer_thread_push(TdadWriterThread *self, gpointer item)
{
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lock);

    if (self->unwritten == TDAD_WRITER_THREAD_QUEUE_MAX)
        return false;
    g_atomic_rc_box_acquire(self);
    g_thread_pool_push(self->pool, item, NULL);
    if (self->unwritten++ == 0)
        wait_until_drained(self, PUSH_WAIT_USEC);
    return true;
}

bool tdad_writer_thread_is_behind(TdadWriterThread *self)
{
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lock);

    return self->unwritten > 0;
}

TdadWriterThread *tdad_writer_thread_new(TdadWriteFunc write_item)
{
    TdadWriterThread *self = g_atomic_rc_box_new0(TdadWriterThread);

    self->write_item = write_item;
    g_mutex_init(&self->lock);
    g_cond_init(&self->drained);
    self->pool = g_thread_pool_new(write_in_thread, self, 1, FALSE, NULL);
    return self;
}

void tdad_writer_thread_free(TdadWriterThread *self)
{
    g_mutex_lock(&self->lock);
    wait_until_drained(self, FREE_WAIT_USEC);
    g_mutex_unlock(&self->lock);
    g_thread_pool_free(self->pool, FALSE, FALSE);
    g_atomic_rc_box_release_full(self, clear);
}
