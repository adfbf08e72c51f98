// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The platform driver: the C driver's bus, probing, removal and suspend. */

#include <linux/clk.h>
#include <linux/delay.h>
#include <linux/dma-mapping.h>
#include <linux/io.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/reset.h>
#include <linux/slab.h>

#include "device.h"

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

static void let_go(void *context)
{
	struct lartvio_device *ld = context;

	cancel_work_sync(&ld->renewal);
	lartvio_put(ld);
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

/* Chips that we do not know get standard mode, unless the node says more. */
static u32 max_i2c_hz(struct lartvio_device *ld)
{
	struct fwnode_handle *node = device_get_named_child_node(ld->dev, "i2c");
	u32 hz = node ? I2C_MAX_STANDARD_MODE_FREQ : 0;

	fwnode_property_read_u32(node, "clock-frequency", &hz);
	fwnode_handle_put(node);
	return hz;
}

static int open_core(struct lartvio_device *ld, struct clk *bus_clock)
{
	struct lartvio_bus bus = {
		.context = ld,
		.clock_hz = clk_get_rate(bus_clock),
		.host_masks = true,
		.host_drives_decoder = true,
		.host_drives_source = lartvio_has_endpoint(ld, LARTVIO_PORT_IN),
		.max_i2c_hz = max_i2c_hz(ld),
		.read = lartvio_read,
		.write = lartvio_write,
		.delay_ns = bus_delay_ns,
		.sleep_us = bus_sleep_us,
		.can_make_pixel_clock = lartvio_can_make_pixel_clock,
		.set_pixel_clock = lartvio_set_pixel_clock,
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

/* Another driver's chip must have its clock, and be out of reset, before that driver looks for it. */
static int power_source(struct lartvio_device *ld)
{
	if (!ld->core.bus.host_drives_source)
		return 0;
	return lartvio_call(ld, lartvio_wake_capture) ?: lartvio_call(ld, lartvio_sleep_capture) ?:
	       lartvio_offer_sensor_clock(ld);
}

/* A side that cannot start says why, and leaves the other alone. */
static int add_parts(struct lartvio_device *ld)
{
	const struct lartvio_features *features = &ld->core.features;
	bool foreign_source = features->source == LARTVIO_SOURCE_KIND_OWN || features->source == LARTVIO_SOURCE_KIND_AXIS;
	bool foreign_sink = features->sink == LARTVIO_SINK_KIND_OWN || features->sink == LARTVIO_SINK_KIND_AXIS;
	int ret = 0;

	/* A screen's is the display's matter. */
	if (!lartvio_has_screen(ld))
		ret = PTR_ERR_OR_ZERO(devm_clk_get_optional_enabled(ld->dev, "pixel"));
	ret = ret ?: lartvio_irq_request(ld) ?: power_source(ld) ?: lartvio_adapter_add(ld, &ld->chips, LARTVIO_I2C);
	if (ret)
		return ret;
	if (foreign_source || (features->display && foreign_sink))
		dev_info(ld->dev, "AXI4-Stream, or a source or a sink of your own, gets no device node\n");
	mutex_lock(&ld->renewal_lock);
	if (features->source != LARTVIO_SOURCE_KIND_NONE && !foreign_source)
		ret = lartvio_capture_add(ld);
	mutex_unlock(&ld->renewal_lock);
	if (!features->display || foreign_sink)
		return ret;
	ld->display = platform_device_register_data(ld->dev, lartvio_display_driver.driver.name, PLATFORM_DEVID_AUTO,
						    NULL, 0);
	return 0;
}

static void renew_capture(struct work_struct *work)
{
	struct lartvio_device *ld = container_of(work, struct lartvio_device, renewal);

	mutex_lock(&ld->renewal_lock);
	if (ld->video) {
		lartvio_capture_remove(ld);
		lartvio_capture_add(ld);
	}
	mutex_unlock(&ld->renewal_lock);
}

/*
 * The core has 32 bits of address. Told so, the DMA API would give a copy of a higher page, which nothing
 * keeps up to date while it is on show. So we ask for the page itself, and lartvio_table_fill() refuses it.
 */
static int set_dma_masks(struct device *dev)
{
	return dma_set_mask(dev, DMA_BIT_MASK(device_iommu_mapped(dev) ? 32 : 63)) ?:
	       dma_set_coherent_mask(dev, DMA_BIT_MASK(32));
}

static int lartvio_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct lartvio_device *ld;
	struct reset_control *reset;
	struct clk *bus_clock;
	int ret;

	ld = kzalloc(sizeof(*ld), GFP_KERNEL);
	if (!ld)
		return -ENOMEM;
	kref_init(&ld->ref);
	ld->collect_video = lartvio_video_collect;
	ld->collect_kms = lartvio_kms_collect;
	INIT_WORK(&ld->renewal, renew_capture);
	mutex_init(&ld->renewal_lock);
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
	reset = devm_reset_control_get_optional_exclusive(dev, NULL);
	ret = PTR_ERR_OR_ZERO(reset) ?: reset_control_deassert(reset);
	if (ret)
		return dev_err_probe(dev, ret, "cannot end the core's reset\n");
	ld->irq = platform_get_irq(pdev, 0);
	if (ld->irq < 0)
		return ld->irq;
	ret = set_dma_masks(dev);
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

	mutex_lock(&ld->renewal_lock);
	lartvio_capture_remove(ld);
	mutex_unlock(&ld->renewal_lock);
	platform_device_unregister(ld->display);
}
DEFINE_REMOVE(remove, lartvio_remove)

/* The next kernel must not find its memory being written. The display has already gone. */
static void lartvio_shutdown(struct platform_device *pdev)
{
	struct lartvio_device *ld = platform_get_drvdata(pdev);

	lartvio_call(ld, lartvio_close);
	forget_registers(ld);
}

/* Before any device is suspended, and after all have resumed, since the source's chip may be on any bus. */
static int lartvio_prepare(struct device *dev)
{
	struct lartvio_device *ld = dev_get_drvdata(dev);

	return ld->video ? lartvio_video_suspend(ld->video) : 0;
}

static void lartvio_complete(struct device *dev)
{
	struct lartvio_device *ld = dev_get_drvdata(dev);

	if (ld->video)
		lartvio_video_resume(ld->video);
}

static const struct dev_pm_ops pm_ops = {
	.prepare = lartvio_prepare,
	.complete = lartvio_complete,
};

static const struct of_device_id lartvio_of_match[] = {
	{ .compatible = "lartvio,video" },
	{ }
};
MODULE_DEVICE_TABLE(of, lartvio_of_match);

static struct platform_driver lartvio_driver = {
	.driver = {
		.name = "lartvio",
		.of_match_table = lartvio_of_match,
		.pm = &pm_ops,
	},
	.probe = lartvio_probe,
	.remove = remove,
	.shutdown = lartvio_shutdown,
};

static struct platform_driver *const drivers[] = { &lartvio_display_driver, &lartvio_driver };

static int __init lartvio_init(void)
{
	return platform_register_drivers(drivers, ARRAY_SIZE(drivers));
}
module_init(lartvio_init);

static void __exit lartvio_exit(void)
{
	platform_unregister_drivers(drivers, ARRAY_SIZE(drivers));
}
module_exit(lartvio_exit);

MODULE_DESCRIPTION("lartvio video capture and output core");
MODULE_LICENSE("Dual MIT/GPL");
MODULE_ALIAS("platform:lartvio");
MODULE_SOFTDEP("pre: saa7115");
