// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * The board of `lartvio linux`. It does for the simulator's PCI device what a device tree does on
 * a real one: it makes the platform device, its clocks and its properties. It also lets the
 * simulator keep up with the guest's time.
 */

#include <linux/clk-provider.h>
#include <linux/clkdev.h>
#include <linux/hrtimer.h>
#include <linux/module.h>
#include <linux/pci.h>
#include <linux/platform_device.h>
#include <linux/property.h>
#include <linux/uio_driver.h>

#include "lartvio.h"

/* The second page of the BAR. bench.rs has the same offsets. */
#define BENCH_TICK 0x1000
#define BENCH_CLOCK_AT 0x1004
#define BENCH_PIXEL_HZ 0x1008
#define BENCH_BUS_HZ 0x100c
/* QEMU's audio controller is there for this counter, which follows the guest's time. */
#define HDA_DEVICE 0x2668
#define HDA_WALL_CLOCK 0x30
/* The kernel's command line keeps this memory free. */
#define UIO_MEMORY 0x10000000
#define UIO_BYTES SZ_16M

static bool uio;
module_param(uio, bool, 0);
MODULE_PARM_DESC(uio, "Make a device for uio_pdrv_genirq, not for lartvio");

static const char *const timing_names[] = {
	"clock-frequency", "hactive", "hfront-porch", "hsync-len", "hback-porch", "hsync-active",
	"vactive", "vfront-porch", "vsync-len", "vback-porch", "vsync-active", "de-active",
	"pixelclk-active",
};

static u32 timing[ARRAY_SIZE(timing_names)];
module_param_array(timing, uint, NULL, 0);
static u32 bus_width = 24;
module_param(bus_width, uint, 0);
static bool jeida;
module_param(jeida, bool, 0);

static void __iomem *regs;
static struct hrtimer timer;
static struct platform_device *device;
static struct property_entry timing_properties[ARRAY_SIZE(timing_names) + 1], properties[3];
static const struct software_node node = { .name = "lartvio", .properties = properties };
static const struct software_node timing_node = { "panel-timing", &node, timing_properties };
static const struct software_node *nodes[] = { &node, &timing_node, NULL };

/* The read returns once the simulator has caught up, and says when to come again. */
static enum hrtimer_restart tick(struct hrtimer *timer)
{
	hrtimer_forward_now(timer, ns_to_ktime(readl(regs + BENCH_TICK)));
	return HRTIMER_RESTART;
}

static unsigned long get_rate(struct clk_hw *hw, unsigned long parent)
{
	return readl(regs + BENCH_PIXEL_HZ);
}

static int determine_rate(struct clk_hw *hw, struct clk_rate_request *request)
{
	return 0;
}

static int set_rate(struct clk_hw *hw, unsigned long hz, unsigned long parent)
{
	writel(hz, regs + BENCH_PIXEL_HZ);
	return 0;
}

static const struct clk_ops pll_ops = {
	.recalc_rate = get_rate,
	.determine_rate = determine_rate,
	.set_rate = set_rate,
};

static int add_clocks(struct device *dev)
{
	static const struct clk_init_data init = { .name = "lartvio-pixel", .ops = &pll_ops };
	static struct clk_hw pll;
	struct clk_hw *bus = devm_clk_hw_register_fixed_rate(dev, "lartvio-bus", NULL, 0,
							     readl(regs + BENCH_BUS_HZ));

	pll.init = &init;
	return PTR_ERR_OR_ZERO(bus) ?: devm_clk_hw_register(dev, &pll) ?:
	       devm_clk_hw_register_clkdev(dev, bus, "bus", "lartvio") ?:
	       devm_clk_hw_register_clkdev(dev, &pll, "pixel", "lartvio");
}

static int add_device(struct pci_dev *pci)
{
	static const struct uio_info info = { .name = "lartvio", .version = "0" };
	const struct resource resources[] = {
		DEFINE_RES_IRQ(pci->irq),
		DEFINE_RES_MEM(pci_resource_start(pci, 0), SZ_4K),
		DEFINE_RES_MEM(UIO_MEMORY, UIO_BYTES),
	};
	int n;

	for (n = 0; n < ARRAY_SIZE(timing); n++)
		timing_properties[n] = PROPERTY_ENTRY_U32(timing_names[n], timing[n]);
	properties[0] = PROPERTY_ENTRY_U32("bus-width", bus_width);
	if (jeida)
		properties[1] = PROPERTY_ENTRY_BOOL("lartvio,jeida");
	device = platform_device_alloc(uio ? "uio_pdrv_genirq" : "lartvio", PLATFORM_DEVID_NONE);
	if (!device)
		return -ENOMEM;
	device->dev.parent = &pci->dev;
	return software_node_register_node_group(nodes) ?:
	       device_add_software_node(&device->dev, &node) ?:
	       platform_device_add_resources(device, resources, uio ? 3 : 2) ?:
	       platform_device_add_data(device, uio ? &info : NULL, sizeof(info)) ?:
	       platform_device_add(device);
}

/* For tests, which must see the core when no driver has it. */
static ssize_t control_show(struct device *dev, struct device_attribute *attribute, char *text)
{
	return sysfs_emit(text, "%#x\n", readl(regs + LARTVIO_CAPTURE_CONTROL) | readl(regs + LARTVIO_DISPLAY_CONTROL) << 16);
}
static DEVICE_ATTR_RO(control);

static struct attribute *bench_attrs[] = { &dev_attr_control.attr, NULL };
ATTRIBUTE_GROUPS(bench);

static int bench_probe(struct pci_dev *pci, const struct pci_device_id *id)
{
	struct pci_dev *hda = pci_get_device(PCI_VENDOR_ID_INTEL, HDA_DEVICE, NULL);
	int ret = hda ? pci_enable_device(hda) ?: pcim_enable_device(pci) : -ENODEV;

	if (ret)
		return ret;
	pci_set_master(pci);
	regs = pcim_iomap(pci, 0, 0);
	if (!regs)
		return -ENOMEM;
	writel(pci_resource_start(hda, 0) + HDA_WALL_CLOCK, regs + BENCH_CLOCK_AT);
	pci_dev_put(hda);
	hrtimer_init(&timer, CLOCK_MONOTONIC, HRTIMER_MODE_REL);
	timer.function = tick;
	hrtimer_start(&timer, 0, HRTIMER_MODE_REL);
	ret = add_clocks(&pci->dev) ?: add_device(pci);
	if (ret)
		hrtimer_cancel(&timer);
	return ret;
}

static void bench_remove(struct pci_dev *pci)
{
	platform_device_del(device);
	device_remove_software_node(&device->dev);
	platform_device_put(device);
	software_node_unregister_node_group(nodes);
	hrtimer_cancel(&timer);
}

/* QEMU's IDs for experiments. */
static const struct pci_device_id bench_ids[] = { { PCI_DEVICE(0x1af4, 0x10f0) }, { } };

static struct pci_driver bench_driver = {
	.name = "lartvio_bench",
	.id_table = bench_ids,
	.probe = bench_probe,
	.remove = bench_remove,
	.dev_groups = bench_groups,
};
module_pci_driver(bench_driver);

MODULE_DESCRIPTION("The simulated board of lartvio");
MODULE_LICENSE("Dual MIT/GPL");
