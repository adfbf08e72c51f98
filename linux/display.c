// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * The display is a child device with a driver of its own. So it can wait for a clock or a bridge, even
 * one on our own I2C adapter, or fail, while capture goes on.
 */

#include <drm/drm_modeset_helper.h>
#include <linux/clk.h>
#include <linux/platform_device.h>

#include "kms.h"

/* Its sink runs on the clock `pixel`, at a mode's rate. */
bool lartvio_has_screen(struct lartvio_device *ld)
{
	u32 sink = ld->core.features.sink;

	return ld->core.features.display && (sink == LARTVIO_SINK_KIND_DVI || sink == LARTVIO_SINK_KIND_HDMI ||
					     sink == LARTVIO_SINK_KIND_RGB || sink == LARTVIO_SINK_KIND_LVDS);
}

static void set_clock(struct lartvio_device *ld, struct clk *clock)
{
	lartvio_lock(ld);
	ld->pixel_clock = clock;
	lartvio_unlock(ld);
}

static int get_clock(struct lartvio_device *ld)
{
	struct clk *clock = lartvio_has_screen(ld) ? devm_clk_get(ld->dev, "pixel") : NULL;

	if (IS_ERR(clock))
		return dev_err_probe(ld->dev, PTR_ERR(clock),
				     "a monitor or a panel needs the clock \"pixel\"; for a fixed one, give a fixed-clock node\n");
	set_clock(ld, clock);
	return 0;
}

/* All that it has got is the parent's, since that is the device that does DMA and has the node. */
static void remove_display(struct platform_device *pdev)
{
	struct lartvio_device *ld = dev_get_drvdata(pdev->dev.parent);

	lartvio_kms_remove(ld);
	set_clock(ld, NULL);
	devres_release_group(ld->dev, pdev);
}
DEFINE_REMOVE(remove, remove_display)

static int probe(struct platform_device *pdev)
{
	struct lartvio_device *ld = dev_get_drvdata(pdev->dev.parent);
	int ret;

	if (!devres_open_group(ld->dev, pdev, GFP_KERNEL))
		return -ENOMEM;
	ret = get_clock(ld) ?: lartvio_kms_add(ld);
	devres_close_group(ld->dev, pdev);
	if (ret) {
		remove_display(pdev);
		return ret;
	}
#ifdef CONFIG_OF
	/* DRM has no way to let go of a bridge, so the display goes and comes with it. */
	if (ld->kms->bridge && ld->kms->bridge->of_node && ld->kms->bridge->of_node->fwnode.dev)
		device_link_add(&pdev->dev, ld->kms->bridge->of_node->fwnode.dev, DL_FLAG_AUTOPROBE_CONSUMER);
#endif
	return 0;
}

/* No later commit, such as the console's, may start it again. */
static void shut_down(struct platform_device *pdev)
{
	lartvio_kms_remove(dev_get_drvdata(pdev->dev.parent));
}

static struct drm_device *drm_of(struct device *dev)
{
	return &((struct lartvio_device *)dev_get_drvdata(dev->parent))->kms->drm;
}

/* Before any bridge or panel is suspended, and after all have resumed. */
static int prepare(struct device *dev)
{
	return drm_mode_config_helper_suspend(drm_of(dev));
}

static void complete_resume(struct device *dev)
{
	drm_mode_config_helper_resume(drm_of(dev));
}

static const struct dev_pm_ops pm_ops = {
	.prepare = prepare,
	.complete = complete_resume,
};

struct platform_driver lartvio_display_driver = {
	.driver = {
		.name = "lartvio-display",
		.pm = &pm_ops,
		.suppress_bind_attrs = true,
	},
	.probe = probe,
	.remove = remove,
	.shutdown = shut_down,
};
