/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * What both boards of `lartvio linux` have: a PLL for pixels, a tick that lets the simulator keep up
 * with the guest's time, and a watch on the core's DMA. Each board defines the two accesses.
 */

#include <linux/clk-provider.h>
#include <linux/hrtimer.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/version.h>

#include "lartvio.h"

/* The page after the core's. bench.rs has the same offsets. */
#define BENCH_TICK 0x1000
#define BENCH_PIXEL_HZ 0x1008
#define BENCH_BUS_HZ 0x100c
#define BENCH_PIXEL_ON 0x1010

static u32 bench_read(u32 offset);
static void bench_write(u32 offset, u32 value);

static struct hrtimer timer;

/* The read returns once the simulator has caught up, and says when to come again. */
static enum hrtimer_restart tick(struct hrtimer *timer)
{
	hrtimer_forward_now(timer, ns_to_ktime(bench_read(BENCH_TICK)));
	return HRTIMER_RESTART;
}

static void stop_ticks(void *context)
{
	hrtimer_cancel(&timer);
}

static int start_ticks(struct device *dev)
{
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 13, 0)
	hrtimer_init(&timer, CLOCK_MONOTONIC, HRTIMER_MODE_REL);
	timer.function = tick;
#else
	hrtimer_setup(&timer, tick, CLOCK_MONOTONIC, HRTIMER_MODE_REL);
#endif
	bench_write(BENCH_PIXEL_ON, false);
	hrtimer_start(&timer, 0, HRTIMER_MODE_REL);
	return devm_add_action_or_reset(dev, stop_ticks, NULL);
}

static int start_pixels(struct clk_hw *hw)
{
	bench_write(BENCH_PIXEL_HZ, clk_hw_get_rate(hw));
	bench_write(BENCH_PIXEL_ON, true);
	return 0;
}

static void stop_pixels(struct clk_hw *hw)
{
	bench_write(BENCH_PIXEL_ON, false);
}

static unsigned long get_rate(struct clk_hw *hw, unsigned long parent)
{
	return bench_read(BENCH_PIXEL_HZ);
}

static int take_any_rate(struct clk_hw *hw, struct clk_rate_request *request)
{
	return 0;
}

static int set_rate(struct clk_hw *hw, unsigned long hz, unsigned long parent)
{
	bench_write(BENCH_PIXEL_HZ, hz);
	return 0;
}

static const struct clk_ops pll_ops = {
	.prepare = start_pixels,
	.unprepare = stop_pixels,
	.recalc_rate = get_rate,
	.determine_rate = take_any_rate,
	.set_rate = set_rate,
};

static struct clk_hw pll;

/* Gives the bus clock. */
static struct clk_hw *add_bus_clock_and_pll(struct device *dev)
{
	static const struct clk_init_data init = { .name = "lartvio-pll", .ops = &pll_ops };

	pll.init = &init;
	return ERR_PTR(devm_clk_hw_register(dev, &pll)) ?:
	       devm_clk_hw_register_fixed_rate(dev, "lartvio-bus", NULL, 0, bench_read(BENCH_BUS_HZ));
}

/* For tests, which must see the core when no driver has it. */
static ssize_t control_show(struct device *dev, struct device_attribute *attribute, char *text)
{
	return sysfs_emit(text, "%#x\n", bench_read(LARTVIO_CAPTURE_CONTROL) | bench_read(LARTVIO_DISPLAY_CONTROL) << 16);
}
static DEVICE_ATTR_RO(control);

/* For `init`. The read returns once no probe is under way, or about to be tried again. */
static ssize_t probed_show(struct device *dev, struct device_attribute *attribute, char *text)
{
	wait_for_device_probe();
	return 0;
}
static DEVICE_ATTR_RO(probed);

static struct attribute *bench_attrs[] = { &dev_attr_control.attr, &dev_attr_probed.attr, NULL };
ATTRIBUTE_GROUPS(bench);

/* QEMU's memory never sleeps, so a driver that left its DMA on would get away with it. */
static int check_dma_is_off(struct device *dev)
{
	if ((bench_read(LARTVIO_CAPTURE_CONTROL) & LARTVIO_CAPTURE_ENABLE_MASK) ||
	    (bench_read(LARTVIO_DISPLAY_CONTROL) & LARTVIO_DISPLAY_ENABLE_MASK))
		return dev_err_probe(dev, -EBUSY, "the core's DMA is still on\n");
	return 0;
}

static const struct dev_pm_ops bench_pm = {
	.suspend_late = check_dma_is_off,
};

MODULE_DESCRIPTION("The simulated board of lartvio");
MODULE_LICENSE("Dual MIT/GPL");
