/* Performs and counts register transfers, and probes whether the chip answers. */
#include "chip/link.h"

#include <string.h>

#include "base/signal.h"

struct _TdadLink {
    GObject parent;
    TdadContext context;
    TdadBoard *board;
    char *bus;
    uint8_t address;
    TdadI2c *i2c;
    bool up;
    bool searched; /* the other possible addresses need no more probing */
    uint8_t other_address;
    bool could_open;
    bool silent;
    enum {
        COUNTED_OFF,
        COUNTED_UNPROVEN, /* no counted read has returned a well-formed frame yet */
        COUNTED_PROVEN
    } counted;
};

/* The data of one probe. It shares nothing with the link, because it may run in a thread. */
typedef struct {
    TdadI2c *i2c;
    TdadI2c *others[TDAD_ADDRESS_LAST - TDAD_ADDRESS_FIRST + 1];
    TdadRegisters registers;
    TdadPart part;
    uint8_t other_address; /* another address at which a device answered, or 0 */
} Probe;

G_DEFINE_FINAL_TYPE(TdadLink, tdad_link, G_TYPE_OBJECT)

void tdad_link_suspend(TdadLink *self)
{
    self->up = false;
}

void tdad_link_close(TdadLink *self)
{
    self->up = false;
    g_clear_object(&self->i2c);
}

static void finalize(GObject *object)
{
    TdadLink *self = TDAD_LINK(object);

    tdad_link_close(self);
    g_object_unref(self->board);
    g_free(self->bus);
    tdad_context_clear(&self->context);
    G_OBJECT_CLASS(tdad_link_parent_class)->finalize(object);
}

static void tdad_link_class_init(TdadLinkClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    TDAD_SIGNAL_NEW(class, "failed", 0);
}

static void tdad_link_init(TdadLink *self)
{
}

TdadLink *tdad_link_new(const TdadContext *context, TdadBoard *board, const TdadChipConfig *config)
{
    TdadLink *self = g_object_new(TDAD_TYPE_LINK, NULL);

    self->context = tdad_context_copy(context);
    self->board = g_object_ref(board);
    self->bus = g_strdup(config->bus);
    self->address = config->address;
    self->counted = config->counted_reads ? COUNTED_UNPROVEN : COUNTED_OFF;
    return self;
}

bool tdad_link_is_up(TdadLink *self)
{
    return self->up;
}

bool tdad_link_could_open(TdadLink *self)
{
    return self->could_open;
}

bool tdad_link_is_silent(TdadLink *self)
{
    return self->silent;
}

static bool count_transfer(TdadLink *self, const GError *error)
{
    tdad_counters_add(self->context.counters, "i2cTransfers", 1);
    if (!error)
        return true;
    g_debug("%s: %s", self->context.name, error->message);
    self->up = false;
    g_signal_emit_by_name(self, "failed");
    return false;
}

bool tdad_link_read(TdadLink *self, TdadRegister reg, uint8_t *data, size_t length)
{
    g_autoptr(GError) error = NULL;

    if (!self->up)
        return false;
    tdad_i2c_read(self->i2c, (uint8_t)reg, data, length, &error);
    return count_transfer(self, error);
}

bool tdad_link_write(TdadLink *self, TdadRegister reg, const uint8_t *data, size_t length)
{
    g_autoptr(GError) error = NULL;

    if (!self->up)
        return false;
    tdad_i2c_write(self->i2c, (uint8_t)reg, data, length, &error);
    return count_transfer(self, error);
}

/*
 * Reads as many bytes as the longest frame has. The frame's length is not known beforehand, and a
 * read that is too short loses the frame.
 */
static TdadLinkRead read_longest_frame(TdadLink *self, TdadFrame *frame)
{
    return tdad_link_read(self, TDAD_REG_CDR, (uint8_t *)frame, sizeof *frame)
               ? TDAD_LINK_READ_DONE
               : TDAD_LINK_READ_FAILED;
}

static void stop_counted_reads(TdadLink *self, const char *reason)
{
    g_warning("%s: %s, so frames are read at their full length; remove CountedReads=yes",
              self->context.name, reason);
    self->counted = COUNTED_OFF;
}

/*
 * Decides from the first counted read (an SMBus block read) whether the controller really supports
 * them. That read happens at start-up, and fetches a stale frame or the answer that identifies the
 * chip, so no CEC message is lost if it fails.
 */
static void judge_first_counted_read(TdadLink *self, const TdadFrame *frame, const GError *error)
{
    if (!error && tdad_frame_classify(frame) != TDAD_FRAME_MALFORMED)
        self->counted = COUNTED_PROVEN;
    else if (!g_error_matches(error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND))
        stop_counted_reads(self, "the first SMBus block read did not return a frame");
}

TdadLinkRead tdad_link_read_frame(TdadLink *self, TdadFrame *frame)
{
    g_autoptr(GError) error = NULL;
    uint8_t bytes[TDAD_I2C_COUNTED_MAX];

    if (self->counted == COUNTED_OFF || !self->up)
        return read_longest_frame(self, frame);
    /* The chip's length byte counts itself, but SMBus takes it as the number of bytes that follow.
     * The read therefore gets one extra byte, FFh, after the frame. */
    memset(bytes, 0xff, sizeof bytes);
    tdad_i2c_read_counted(self->i2c, TDAD_REG_CDR, bytes, &error);
    if (g_error_matches(error, G_IO_ERROR, G_IO_ERROR_NOT_SUPPORTED)) {
        stop_counted_reads(self, error->message);
        return read_longest_frame(self, frame);
    }
    memcpy(frame, bytes, sizeof *frame);
    if (self->counted == COUNTED_UNPROVEN)
        judge_first_counted_read(self, frame, error);
    /* No frame has a count of 1, but DesignWare controllers report every bad count as 1. */
    if (error ? error->code == G_IO_ERROR_INVALID_DATA : frame->count == 1) {
        count_transfer(self, NULL);
        return TDAD_LINK_READ_BAD_COUNT;
    }
    return count_transfer(self, error) ? TDAD_LINK_READ_DONE : TDAD_LINK_READ_FAILED;
}

static void probe_release(Probe *probe)
{
    g_clear_object(&probe->i2c);
    for (size_t i = 0; i < G_N_ELEMENTS(probe->others); i++)
        g_clear_object(&probe->others[i]);
}

static void probe_free(gpointer data)
{
    probe_release(data);
    g_free(data);
}

static void run_probe(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    Probe *probe = data;
    uint8_t status;
    GError *error = NULL;

    probe->part = tdad_part_examine(probe->i2c, &probe->registers, &error);
    if (probe->part != TDAD_PART_UNREADABLE) {
        probe_release(probe);
        g_task_return_boolean(task, TRUE);
        return;
    }
    for (size_t i = 0; i < G_N_ELEMENTS(probe->others); i++)
        if (error->code == G_IO_ERROR_NOT_FOUND && probe->others[i] &&
            tdad_i2c_read(probe->others[i], TDAD_REG_CSR, &status, 1, NULL))
            probe->other_address = (uint8_t)(TDAD_ADDRESS_FIRST + i);
    probe_release(probe);
    g_task_return_error(task, error);
}

/*
 * Opens the chip's other possible addresses, so that an error can suggest the right one. An address
 * that a kernel driver or another tdad device holds fails to open, and is skipped.
 */
static void open_others(TdadLink *self, Probe *probe)
{
    for (size_t i = 0; i < G_N_ELEMENTS(probe->others); i++)
        if (TDAD_ADDRESS_FIRST + i != self->address)
            probe->others[i] =
                tdad_board_open_i2c(self->board, self->bus, (uint8_t)(TDAD_ADDRESS_FIRST + i),
                                    TDAD_I2C_EXCLUSIVE, NULL);
    self->searched = true;
}

void tdad_link_probe_async(TdadLink *self, GCancellable *cancellable, GAsyncReadyCallback callback,
                           gpointer data)
{
    g_autoptr(GTask) task = g_task_new(self, cancellable, callback, data);
    Probe *probe = g_new0(Probe, 1);
    GError *error = NULL;

    g_task_set_task_data(task, probe, probe_free);
    self->up = false;
    /*
     * Do not search the other addresses on the first probe, when the daemon's other devices may not
     * have locked their addresses yet.
     */
    if (self->i2c && !self->searched)
        open_others(self, probe);
    if (!self->i2c)
        self->i2c =
            tdad_board_open_i2c(self->board, self->bus, self->address, TDAD_I2C_EXCLUSIVE, &error);
    self->could_open = self->i2c != NULL;
    if (!self->i2c) {
        g_task_return_error(task, error);
        return;
    }
    probe->i2c = g_object_ref(self->i2c);
    tdad_i2c_run_task(self->i2c, self->context.clock, task, run_probe);
}

static void set_no_answer_error(const TdadLink *self, GError **error)
{
    if (self->other_address)
        g_set_error(error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND,
                    "nothing answers at 0x%02x on %s, but 0x%02x does; set Address=0x%02x",
                    self->address, self->bus, self->other_address, self->other_address);
    else
        g_set_error(error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND,
                    "nothing answers at 0x%02x on %s; check the chip's power and wiring, and Bus=",
                    self->address, self->bus);
}

TdadPart tdad_link_probe_finish(TdadLink *self, GAsyncResult *result, TdadRegisters *registers,
                                GError **error)
{
    const Probe *probe = g_task_get_task_data(G_TASK(result));
    g_autoptr(GError) cause = NULL;

    self->silent = false;
    if (g_task_propagate_boolean(G_TASK(result), &cause)) {
        *registers = probe->registers;
        self->up = self->searched = true;
        self->other_address = 0;
        return probe->part;
    }
    self->other_address = MAX(self->other_address, probe->other_address);
    self->silent = self->could_open && !self->other_address;
    if (self->i2c && g_error_matches(cause, G_IO_ERROR, G_IO_ERROR_NOT_FOUND)) {
        set_no_answer_error(self, error);
        return TDAD_PART_UNREADABLE;
    }
    /* Reopen the bus next time, in case the controller was removed and has come back. */
    if (!g_error_matches(cause, G_IO_ERROR, G_IO_ERROR_CANCELLED))
        g_clear_object(&self->i2c);
    g_propagate_error(error, g_steal_pointer(&cause));
    return TDAD_PART_UNREADABLE;
}
