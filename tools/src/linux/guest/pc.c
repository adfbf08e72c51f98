// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * The amd64 board of `lartvio linux`. It does for the simulator's PCI device what a device tree does
 * on a real one: it makes the platform device, its clocks and its properties.
 */

#include <linux/clkdev.h>
#include <linux/pci.h>
#include <linux/property.h>
#include <linux/uio_driver.h>

#include "bench.h"

#define BENCH_CLOCK_AT 0x1004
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
static bool narrow_bus;
module_param(narrow_bus, bool, 0);
MODULE_PARM_DESC(narrow_bus, "The bus reaches only 4 GiB, as dma-ranges may say");
static bool jeida;
module_param(jeida, bool, 0);

static void __iomem *regs;
static struct platform_device *device;
static struct property_entry timing_properties[ARRAY_SIZE(timing_names) + 1], properties[3];
static const struct software_node node = { .name = "lartvio", .properties = properties };
static const struct software_node timing_node = { "panel-timing", &node, timing_properties };
static const struct software_node *nodes[] = { &node, &timing_node, NULL };

static u32 bench_read(u32 offset)
{
	return readl(regs + offset);
}

static void bench_write(u32 offset, u32 value)
{
	writel(value, regs + offset);
}

static int add_clocks(struct device *dev)
{
	struct clk_hw *bus = add_bus_clock_and_pll(dev);

	return PTR_ERR_OR_ZERO(bus) ?: devm_clk_hw_register_clkdev(dev, bus, "bus", "lartvio") ?:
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
	device->dev.bus_dma_limit = narrow_bus ? U32_MAX : 0;
	return software_node_register_node_group(nodes) ?:
	       device_add_software_node(&device->dev, &node) ?:
	       platform_device_add_resources(device, resources, uio ? 3 : 2) ?:
	       platform_device_add_data(device, uio ? &info : NULL, sizeof(info)) ?:
	       platform_device_add(device);
}

static int bench_probe(struct pci_dev *pci, const struct pci_device_id *id)
{
	struct pci_dev *hda = pci_get_device(PCI_VENDOR_ID_INTEL, HDA_DEVICE, NULL), *other = NULL;
	int ret = hda ? pci_enable_device(hda) ?: pcim_enable_device(pci) : -ENODEV;

	if (ret)
		return ret;
	pci_set_master(pci);
	regs = pcim_iomap(pci, 0, 0);
	if (!regs)
		return -ENOMEM;
	writel(pci_resource_start(hda, 0) + HDA_WALL_CLOCK, regs + BENCH_CLOCK_AT);
	pci_dev_put(hda);
	/* A suspend would reset them, which 9p does not survive. */
	for_each_pci_dev(other)
		dev_pm_syscore_device(&other->dev, other != pci);
	return start_ticks(&pci->dev) ?: add_clocks(&pci->dev) ?: add_device(pci);
}

static void bench_remove(struct pci_dev *pci)
{
	platform_device_del(device);
	device_remove_software_node(&device->dev);
	platform_device_put(device);
	software_node_unregister_node_group(nodes);
}

/* QEMU's IDs for experiments. */
static const struct pci_device_id bench_ids[] = { { PCI_DEVICE(0x1af4, 0x10f0) }, { } };

static struct pci_driver bench_driver = {
	.name = "lartvio_bench",
	.id_table = bench_ids,
	.probe = bench_probe,
	.remove = bench_remove,
	.dev_groups = bench_groups,
	.driver.pm = &bench_pm,
};
module_pci_driver(bench_driver);
