/* A GPIO chip whose inputs the simulator process sets, and whose output changes are sent to it. */
#include <linux/gpio/driver.h>
#include <linux/interrupt.h>
#include <linux/irq.h>
#include <linux/module.h>

#include "rig.h"

static const char *const names[RIG_LINE_COUNT] = {
    [RIG_LINE_INT] = "CEC_INT",      [RIG_LINE_SBY] = "CEC_SBY",
    [RIG_LINE_HPD] = "HDMI_HPD",     [RIG_LINE_CT_HPD] = "HDMI_CT_HPD",
    [RIG_LINE_LS_OE] = "HDMI_LS_OE", [RIG_LINE_EN] = "HDMI_EN",
    [RIG_LINE_TV_INT] = "TV_INT",    [RIG_LINE_SPARE] = "SPARE",
    [RIG_LINE_PLAIN] = "PLAIN",      [RIG_LINE_NC1] = "NC",
    [RIG_LINE_NC2] = "NC",
};

struct line {
    /*
     * An interrupt handler may do I2C, which the simulator must answer. So the handler runs from a
     * work queue, not inside the simulator's ioctl.
     */
    struct work_struct interrupt;
    unsigned int trigger;
    bool unmasked;
    bool input_high;
    bool output_high;
    bool is_output;
};

static struct line lines[RIG_LINE_COUNT];
static struct gpio_chip *present;
static DEFINE_SPINLOCK(present_lock);

static void raise_interrupt(struct work_struct *work)
{
    const struct line *line = container_of(work, struct line, interrupt);
    const struct gpio_chip *chip = READ_ONCE(present);

    if (chip)
        handle_nested_irq(irq_find_mapping(chip->irq.domain, line - lines));
}

void rig_gpio_set_level(enum rig_line offset, bool high)
{
    struct line *line = &lines[offset];
    const unsigned int edge = high ? IRQ_TYPE_EDGE_RISING : IRQ_TYPE_EDGE_FALLING;

    if (line->input_high == high)
        return;
    WRITE_ONCE(line->input_high, high);
    spin_lock(&present_lock);
    if (present && READ_ONCE(line->unmasked) && (line->trigger & edge))
        queue_work(system_unbound_wq, &line->interrupt);
    spin_unlock(&present_lock);
}

int rig_gpio_to_irq(unsigned int offset)
{
    struct gpio_chip *chip = READ_ONCE(present);

    return chip && offset < RIG_LINE_COUNT ? chip->to_irq(chip, offset) : -ENXIO;
}

static void tell_process(unsigned int offset)
{
    struct rig_request request = {
        .kind = lines[offset].is_output ? RIG_DRIVE : RIG_RELEASE,
        .target = offset,
        .level = lines[offset].output_high,
    };

    /* If no simulator is running, the line is simply unconnected, so errors are ignored. */
    rig_relay_ask(&request);
}

static int get_level(struct gpio_chip *chip, unsigned int offset)
{
    const struct line *line = &lines[offset];

    return line->is_output ? line->output_high : READ_ONCE(line->input_high);
}

static void set_level(struct gpio_chip *chip, unsigned int offset, int high)
{
    lines[offset].output_high = high;
    tell_process(offset);
}

static int get_direction(struct gpio_chip *chip, unsigned int offset)
{
    return lines[offset].is_output ? GPIO_LINE_DIRECTION_OUT : GPIO_LINE_DIRECTION_IN;
}

static int make_output(struct gpio_chip *chip, unsigned int offset, int high)
{
    lines[offset].is_output = true;
    set_level(chip, offset, high);
    return 0;
}

static int make_input(struct gpio_chip *chip, unsigned int offset)
{
    if (lines[offset].is_output) {
        lines[offset].is_output = false;
        tell_process(offset);
    }
    return 0;
}

/*
 * Linux does not define the level of a released output. This chip stops driving it, which is the
 * worst case for a program.
 */
static void release_line(struct gpio_chip *chip, unsigned int offset)
{
    make_input(chip, offset);
}

static void mask(struct irq_data *data)
{
    WRITE_ONCE(lines[irqd_to_hwirq(data)].unmasked, false);
    gpiochip_disable_irq(irq_data_get_irq_chip_data(data), irqd_to_hwirq(data));
}

static void unmask(struct irq_data *data)
{
    gpiochip_enable_irq(irq_data_get_irq_chip_data(data), irqd_to_hwirq(data));
    WRITE_ONCE(lines[irqd_to_hwirq(data)].unmasked, true);
}

static int set_trigger(struct irq_data *data, unsigned int trigger)
{
    if (trigger & ~IRQ_TYPE_EDGE_BOTH)
        return -EINVAL;
    lines[irqd_to_hwirq(data)].trigger = trigger;
    return 0;
}

static const struct irq_chip interrupts = {
    .name = RIG_DEVICE_NAME,
    .irq_mask = mask,
    .irq_unmask = unmask,
    .irq_set_type = set_trigger,
    .flags = IRQCHIP_IMMUTABLE,
    GPIOCHIP_IRQ_RESOURCE_HELPERS,
};

static void choose_interrupt_lines(struct gpio_chip *chip, unsigned long *valid, unsigned int count)
{
    clear_bit(RIG_LINE_PLAIN, valid);
}

static void set_present(struct gpio_chip *chip)
{
    spin_lock(&present_lock);
    WRITE_ONCE(present, chip);
    spin_unlock(&present_lock);
}

static int rig_gpio_probe(struct platform_device *device)
{
    struct gpio_chip *chip = devm_kzalloc(&device->dev, sizeof *chip, GFP_KERNEL);
    int error;

    if (!chip)
        return -ENOMEM;
    chip->label = RIG_DEVICE_NAME;
    chip->parent = &device->dev;
    chip->owner = THIS_MODULE;
    chip->base = -1;
    chip->ngpio = RIG_LINE_COUNT;
    chip->names = names;
    chip->can_sleep = true;
    chip->get = get_level;
    chip->set = set_level;
    chip->get_direction = get_direction;
    chip->direction_input = make_input;
    chip->direction_output = make_output;
    chip->free = release_line;
    chip->irq.handler = handle_simple_irq;
    chip->irq.threaded = true;
    chip->irq.init_valid_mask = choose_interrupt_lines;
    gpio_irq_chip_set_chip(&chip->irq, &interrupts);
    for (int i = 0; i < RIG_LINE_COUNT; i++)
        INIT_WORK(&lines[i].interrupt, raise_interrupt);

    error = devm_gpiochip_add_data(&device->dev, chip, NULL);
    if (!error)
        set_present(chip);
    return error;
}

static int rig_gpio_remove(struct platform_device *device)
{
    set_present(NULL);
    for (int i = 0; i < RIG_LINE_COUNT; i++)
        cancel_work_sync(&lines[i].interrupt);
    return 0;
}

struct platform_driver rig_gpio_driver = {
    .driver.name = RIG_DEVICE_NAME "-gpio",
    .probe = rig_gpio_probe,
    .remove = rig_gpio_remove,
};
