// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The platform driver: the C driver's bus, the interrupt, probing and removal. */

#include <linux/clk.h>
#include <linux/delay.h>
#include <linux/dma-mapping.h>
#include <linux/interrupt.h>
#include <linux/io.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/property.h>
#include <linux/slab.h>

#include "device.h"

/* How far a pixel clock may be off, as a part of it: DVI's and VESA's 0.5%. */
#define CLOCK_TOLERANCE 200

static bool ntsc;
module_param(ntsc, bool, 0444);
MODULE_PARM_DESC(ntsc, "Start with NTSC, not PAL, in capture and on the TV encoder");

static void bus_delay_ns(void *context, u32 ns)
{
	/* The wait counts from when the last write has arrived. */
	lartvio_read(context, LARTVIO_ID);
	udelay(DIV_ROUND_UP(ns, NSEC_PER_USEC));
}

static void bus_sleep_us(void *context, u32 us)
{
	lartvio_unlock(context);
	fsleep(us);
	lartvio_lock(context);
}

static bool bus_can_make_pixel_clock(void *context, u32 hz)
{
	struct lartvio_device *ld = context;

	if (!ld->regs || !ld->pixel_clock)
		return true;
	return abs(clk_round_rate(ld->pixel_clock, hz) - (long)hz) <= hz / CLOCK_TOLERANCE;
}

static bool bus_set_pixel_clock(void *context, u32 hz)
{
	struct lartvio_device *ld = context;

	return ld->regs && !clk_set_rate(ld->pixel_clock, hz);
}

/* Through the adapter, whose lock keeps other drivers off the wires. */
static bool bus_i2c(void *context, const struct lartvio_i2c_message *message)
{
	struct lartvio_device *ld = context;
	struct i2c_msg msg = {
		.addr = message->address,
		.flags = message->read ? I2C_M_RD : 0,
		.len = message->length,
		.buf = message->bytes,
	};

	return ld->regs && i2c_transfer(&ld->chips.i2c, &msg, 1) == 1;
}

static irqreturn_t lartvio_irq(int irq, void *context)
{
	struct lartvio_device *ld = context;
	u32 events = lartvio_service(lartvio_lock(ld));

	if (ld->kms && (events & LARTVIO_EVENT_DISPLAY_START))
		lartvio_kms_vblank(ld->kms);
	lartvio_unlock(ld);
	return IRQ_RETVAL(events);
}

static void let_go(void *context)
{
	lartvio_put(context);
}

/* Files that are still open reach no register from here on. */
static void forget_registers(void *context)
{
	struct lartvio_device *ld = context;

	mutex_lock(&ld->lock);
	spin_lock_irq(&ld->mask_lock);
	ld->regs = NULL;
	spin_unlock_irq(&ld->mask_lock);
	mutex_unlock(&ld->lock);
}

static void close_core(void *context)
{
	lartvio_insist(context, lartvio_close);
}

/* Before close_core() is registered, so that it is freed after the core has let go. */
static int give_shadow(struct lartvio_device *ld)
{
	u32 bytes = lartvio_shadow_bytes(&ld->core);
	dma_addr_t address;

	if (!bytes)
		return 0;
	if (!dmam_alloc_coherent(ld->dev, bytes, &address, GFP_KERNEL))
		return dev_err_probe(ld->dev, -ENOMEM, "no %u bytes in one piece for the panel's shadow\n", bytes);
	return lartvio_call(ld, lartvio_set_shadow, address);
}

static int open_core(struct lartvio_device *ld, struct clk *bus_clock)
{
	struct lartvio_bus bus = {
		.context = ld,
		.clock_hz = clk_get_rate(bus_clock),
		.host_masks = true,
		.host_drives_decoder = true,
		.read = lartvio_read,
		.write = lartvio_write,
		.delay_ns = bus_delay_ns,
		.sleep_us = bus_sleep_us,
		.can_make_pixel_clock = bus_can_make_pixel_clock,
		.set_pixel_clock = bus_set_pixel_clock,
		.i2c = bus_i2c,
	};

	device_property_read_u32(ld->dev, "lartvio,max-pixel-hz", &bus.max_pixel_hz);
	if (lartvio_open(&ld->core, &bus))
		return dev_err_probe(ld->dev, -ENODEV, "%s\n", lartvio_why(&ld->core));
	if (!ld->core.features.page_tables)
		return dev_err_probe(ld->dev, -ENODEV, "the design needs page tables: --with pages\n");
	lartvio_set_source_reset_high(&ld->core,
				      device_property_read_bool(ld->dev, "lartvio,source-reset-active-high"));
	return give_shadow(ld) ?: devm_add_action_or_reset(ld->dev, close_core, ld);
}

static int add_parts(struct lartvio_device *ld)
{
	const struct lartvio_features *features = &ld->core.features;
	bool foreign_source, foreign_sink;
	int ret;

	ret = lartvio_adapter_add(ld, &ld->chips, LARTVIO_I2C);
	if (ret)
		return ret;
	ret = devm_request_threaded_irq(ld->dev, ld->irq, NULL, lartvio_irq, IRQF_ONESHOT,
					dev_name(ld->dev), ld);
	if (ret)
		return dev_err_probe(ld->dev, ret, "cannot have the interrupt\n");
	foreign_source = features->source == LARTVIO_SOURCE_KIND_OWN ||
			 features->source == LARTVIO_SOURCE_KIND_AXIS;
	foreign_sink = features->display && (features->sink == LARTVIO_SINK_KIND_OWN ||
					     features->sink == LARTVIO_SINK_KIND_AXIS);
	if (foreign_source || foreign_sink)
		dev_info(ld->dev, "AXI4-Stream, or a source or a sink of your own, gets no device node\n");
	if (features->source != LARTVIO_SOURCE_KIND_NONE && !foreign_source) {
		ret = lartvio_video_add(ld);
		if (ret)
			return ret;
	}
	if (features->display && !foreign_sink)
		ret = lartvio_kms_add(ld);
	if (ret)
		lartvio_video_remove(ld);
	return ret;
}

static int lartvio_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct lartvio_device *ld;
	struct clk *bus_clock;
	int ret;

	ld = kzalloc(sizeof(*ld), GFP_KERNEL);
	if (!ld)
		return -ENOMEM;
	kref_init(&ld->ref);
	ld->collect_video = lartvio_video_collect;
	ld->collect_kms = lartvio_kms_collect;
	mutex_init(&ld->lock);
	spin_lock_init(&ld->mask_lock);
	ld->dev = get_device(dev);
	ld->standard = ntsc ? LARTVIO_STANDARD_NTSC : LARTVIO_STANDARD_PAL;
	platform_set_drvdata(pdev, ld);
	ret = devm_add_action_or_reset(dev, let_go, ld);
	if (ret)
		return ret;

	bus_clock = devm_clk_get_enabled(dev, "bus");
	if (IS_ERR(bus_clock))
		return dev_err_probe(dev, PTR_ERR(bus_clock), "no bus clock\n");
	ld->pixel_clock = devm_clk_get_optional_enabled(dev, "pixel");
	if (IS_ERR(ld->pixel_clock))
		return dev_err_probe(dev, PTR_ERR(ld->pixel_clock), "no pixel clock\n");
	ld->irq = platform_get_irq(pdev, 0);
	if (ld->irq < 0)
		return ld->irq;
	ret = dma_set_mask_and_coherent(dev, DMA_BIT_MASK(32));
	if (ret)
		return dev_err_probe(dev, ret, "no memory below 4 GiB\n");
	dma_set_max_seg_size(dev, UINT_MAX);
	ld->regs = devm_platform_ioremap_resource(pdev, 0);
	if (IS_ERR(ld->regs))
		return PTR_ERR(ld->regs);
	ret = devm_add_action_or_reset(dev, forget_registers, ld);
	if (!ret)
		ret = open_core(ld, bus_clock);
	return ret ?: add_parts(ld);
}

/* Both stop their DMA before they free a page. */
static void lartvio_remove(struct platform_device *pdev)
{
	struct lartvio_device *ld = platform_get_drvdata(pdev);

	lartvio_video_remove(ld);
	lartvio_kms_remove(ld);
}

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 11, 0)
static int lartvio_remove_and_say_so(struct platform_device *pdev)
{
	lartvio_remove(pdev);
	return 0;
}
#else
#define lartvio_remove_and_say_so lartvio_remove
#endif

/* The next kernel must not find its memory being written. */
static void lartvio_shutdown(struct platform_device *pdev)
{
	lartvio_call(platform_get_drvdata(pdev), lartvio_close);
}

static const struct of_device_id lartvio_of_match[] = {
	{ .compatible = "lartvio,video" },
	{ }
};
MODULE_DEVICE_TABLE(of, lartvio_of_match);

static struct platform_driver lartvio_driver = {
	.driver = {
		.name = "lartvio",
		.of_match_table = lartvio_of_match,
	},
	.probe = lartvio_probe,
	.remove = lartvio_remove_and_say_so,
	.shutdown = lartvio_shutdown,
};
module_platform_driver(lartvio_driver);

MODULE_DESCRIPTION("lartvio video capture and output core");
MODULE_LICENSE("Dual MIT/GPL");
MODULE_ALIAS("platform:lartvio");
MODULE_SOFTDEP("pre: saa7115");
