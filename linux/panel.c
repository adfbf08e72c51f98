// SPDX-License-Identifier: GPL-2.0 OR MIT
/* A panel that the core drives by itself, from the node's `panel-timing`: its mode, its wiring and its backlight. */

#include <linux/backlight.h>

#include "kms.h"

/* Panels' data sheets allow their clock 10% or more either way. We take half of that. */
#define CLOCK_TOLERANCE 20

struct drm_display_mode lartvio_panel_mode(struct lartvio_kms *kms)
{
	const struct lartvio_axis *h = &kms->raster.mode.across, *v = &kms->raster.mode.down;
	u32 flags = (h->sync_high ? DRM_MODE_FLAG_PHSYNC : DRM_MODE_FLAG_NHSYNC) |
		    (v->sync_high ? DRM_MODE_FLAG_PVSYNC : DRM_MODE_FLAG_NVSYNC);
	struct drm_display_mode mode = {
		DRM_MODE("", DRM_MODE_TYPE_DRIVER, DIV_ROUND_CLOSEST(kms->raster.mode.pixel_hz, 1000),
			 h->active, h->active + h->front, h->active + h->front + h->sync,
			 h->active + h->front + h->sync + h->back, 0,
			 v->active, v->active + v->front, v->active + v->front + v->sync,
			 v->active + v->front + v->sync + v->back, 0, flags)
	};

	mode.width_mm = lartvio_number(kms, "width-mm", 0);
	mode.height_mm = lartvio_number(kms, "height-mm", 0);
	drm_mode_set_name(&mode);
	return mode;
}

static int set_backlight(struct backlight_device *backlight)
{
	return lartvio_call(bl_get_data(backlight), lartvio_set_backlight,
			    backlight_get_brightness(backlight));
}

static const struct backlight_ops backlight_ops = {
	.update_status = set_backlight,
};

/* The nearest that the board makes, if that is from `least` to `most`. */
static u32 hz_within(struct lartvio_kms *kms, u32 hz, u32 least, u32 most)
{
	u32 nearest;

	lartvio_lock(kms->ld);
	nearest = lartvio_nearest_pixel_hz(kms->ld, hz);
	lartvio_unlock(kms->ld);
	return nearest && nearest >= least && nearest <= most ? nearest : hz;
}

u32 lartvio_panel_hz(struct lartvio_kms *kms, u32 hz)
{
	return hz_within(kms, hz, hz - hz / CLOCK_TOLERANCE, hz + hz / CLOCK_TOLERANCE);
}

/* A property has one value, or the least, the typical and the most. */
static u32 typical(struct fwnode_handle *node, const char *name, u32 usual)
{
	u32 values[3];

	if (!fwnode_property_read_u32_array(node, name, values, ARRAY_SIZE(values)))
		return values[1];
	fwnode_property_read_u32(node, name, &usual);
	return usual;
}

static void read_timing(struct lartvio_kms *kms, struct fwnode_handle *node)
{
	bool is_parallel = kms->ld->core.features.sink == LARTVIO_SINK_KIND_RGB;
	struct lartvio_raster *raster = &kms->raster;
	u32 hz[3];

	raster->mode = (struct lartvio_mode){
		lartvio_panel_hz(kms, typical(node, "clock-frequency", 0)),
		{ typical(node, "hactive", 0), typical(node, "hfront-porch", 0), typical(node, "hsync-len", 0),
		  typical(node, "hback-porch", 0), typical(node, "hsync-active", 0) },
		{ typical(node, "vactive", 0), typical(node, "vfront-porch", 0), typical(node, "vsync-len", 0),
		  typical(node, "vback-porch", 0), typical(node, "vsync-active", 0) },
	};
	if (!fwnode_property_read_u32_array(node, "clock-frequency", hz, ARRAY_SIZE(hz)) && hz[0] < hz[2])
		raster->mode.pixel_hz = hz_within(kms, hz[1], hz[0], hz[2]);
	raster->panel.de_low = is_parallel && !typical(node, "de-active", 1);
	/* 1 says that the pixels change as the clock rises, so the panel samples as it falls. */
	raster->panel.falling_edge = is_parallel && typical(node, "pixelclk-active", 0);
}

/* Each wait that the node does not give is `usual_us`; and 0 is the C driver's. */
void lartvio_panel_read_wiring(struct lartvio_kms *kms, u32 usual_us)
{
	struct lartvio_panel *panel = &kms->raster.panel;
	u32 delays[] = { usual_us, usual_us, usual_us };

	panel->bits_18 = lartvio_number(kms, "bus-width", 24) == 18;
	panel->jeida = device_property_read_bool(kms->ld->dev, "lartvio,jeida");
	panel->pwm_hz = lartvio_number(kms, "lartvio,backlight-hz", 0);
	device_property_read_u32_array(kms->ld->dev, "lartvio,panel-delays-us", delays, ARRAY_SIZE(delays));
	panel->power_us = delays[0];
	panel->backlight_us = delays[1];
	panel->off_us = delays[2];
}

int lartvio_panel_init(struct lartvio_kms *kms)
{
	const struct backlight_properties light = {
		.type = BACKLIGHT_RAW, .brightness = 255, .max_brightness = 255
	};
	struct device *dev = kms->ld->dev;
	struct fwnode_handle *timing = device_get_named_child_node(dev, "panel-timing");
	struct drm_display_mode mode;

	if (timing)
		read_timing(kms, timing);
	else if (lartvio_takes_damage(kms))
		kms->raster.mode = *lartvio_usual_mode(&kms->ld->core, LARTVIO_STANDARD_PAL);
	else
		return dev_err_probe(dev, -EINVAL, "a panel needs a panel-timing node, or port 1\n");
	fwnode_handle_put(timing);
	if (lartvio_mode_objection(&kms->raster.mode))
		return dev_err_probe(dev, -EINVAL, "panel-timing: %s\n", lartvio_mode_objection(&kms->raster.mode));
	lartvio_panel_read_wiring(kms, 0);
	mode = lartvio_panel_mode(kms);
	if (kms->try_mode(kms, &mode))
		return dev_err_probe(dev, -EINVAL, "cannot drive the panel at %u Hz: %s\n", kms->raster.mode.pixel_hz,
				     lartvio_why(&kms->ld->core));
	return PTR_ERR_OR_ZERO(devm_backlight_device_register(dev, dev_name(dev), dev, kms->ld, &backlight_ops, &light));
}
