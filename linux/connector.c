// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The sink as a connector: its modes, a monitor's plug, a panel's backlight, and the output's controls. */

#include <drm/drm_atomic_state_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_edid.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_probe_helper.h>
#include <drm/drm_simple_kms_helper.h>
#include <linux/backlight.h>
#include <linux/property.h>

#include "kms.h"

#define TV_FLAGS (DRM_MODE_FLAG_INTERLACE | DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_NVSYNC)

/* BT.601's rasters. */
static const struct drm_display_mode tv_modes[] = {
	[LARTVIO_STANDARD_PAL] = { DRM_MODE("720x576i", DRM_MODE_TYPE_DRIVER, 13500, 720, 732, 795, 864,
					    0, 576, 580, 586, 625, 0, TV_FLAGS) },
	[LARTVIO_STANDARD_NTSC] = { DRM_MODE("720x480i", DRM_MODE_TYPE_DRIVER, 13500, 720, 739, 801, 858,
					     0, 480, 488, 494, 525, 0, TV_FLAGS) },
};

static u32 sink_of(struct lartvio_kms *kms)
{
	return kms->ld->core.features.sink;
}

static bool has_monitor(struct lartvio_kms *kms)
{
	return sink_of(kms) == LARTVIO_SINK_KIND_DVI || sink_of(kms) == LARTVIO_SINK_KIND_HDMI;
}

static struct lartvio_axis axis_of(int active, int sync_start, int sync_end, int total, bool high)
{
	return (struct lartvio_axis){
		active, sync_start - active, sync_end - sync_start, total - sync_end, high
	};
}

static struct drm_display_mode panel_mode(struct lartvio_kms *kms)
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

	drm_mode_set_name(&mode);
	return mode;
}

/* The encoder and a panel take only their own modes. */
int lartvio_raster_of(struct lartvio_kms *kms, const struct drm_display_mode *mode,
		      struct lartvio_raster *raster)
{
	const unsigned int timing = DRM_MODE_MATCH_TIMINGS | DRM_MODE_MATCH_CLOCK;
	struct drm_display_mode own;

	*raster = kms->raster;
	switch (sink_of(kms)) {
	case LARTVIO_SINK_KIND_ADV7171:
		raster->standard = mode->vdisplay == 480 ? LARTVIO_STANDARD_NTSC : LARTVIO_STANDARD_PAL;
		own = tv_modes[raster->standard];
		break;
	case LARTVIO_SINK_KIND_DVI:
	case LARTVIO_SINK_KIND_HDMI:
		if (mode->clock < LARTVIO_MIN_DVI_HZ / 1000 || mode->clock > U32_MAX / 1000 ||
		    (mode->flags & (DRM_MODE_FLAG_INTERLACE | DRM_MODE_FLAG_DBLSCAN | DRM_MODE_FLAG_DBLCLK)))
			return -EINVAL;
		raster->mode.pixel_hz = 1000 * mode->clock;
		raster->mode.across = axis_of(mode->hdisplay, mode->hsync_start, mode->hsync_end,
					      mode->htotal, mode->flags & DRM_MODE_FLAG_PHSYNC);
		raster->mode.down = axis_of(mode->vdisplay, mode->vsync_start, mode->vsync_end,
					    mode->vtotal, mode->flags & DRM_MODE_FLAG_PVSYNC);
		return 0;
	default:
		own = panel_mode(kms);
	}
	return drm_mode_match(mode, &own, timing) ? 0 : -EINVAL;
}

static int add_mode(struct drm_connector *connector, const struct drm_display_mode *mode,
		    bool is_preferred)
{
	struct drm_display_mode *copy = drm_mode_duplicate(connector->dev, mode);

	if (!copy)
		return 0;
	if (is_preferred)
		copy->type |= DRM_MODE_TYPE_PREFERRED;
	drm_mode_probed_add(connector, copy);
	return 1;
}

static int add_monitors_modes(struct drm_connector *connector)
{
	struct lartvio_kms *kms = lartvio_kms_of(connector->dev);
	struct edid *edid;
	int count, index;

	if (!drm_dev_enter(connector->dev, &index))
		return 0;
	edid = drm_get_edid(connector, connector->ddc);
	drm_dev_exit(index);
	kms->monitor = lartvio_monitor_of((const u8 *)edid, edid ? (1 + edid->extensions) * EDID_LENGTH : 0);
	drm_connector_update_edid_property(connector, edid);
	count = drm_add_edid_modes(connector, edid);
	kfree(edid);
	return count;
}

static int get_modes(struct drm_connector *connector)
{
	struct lartvio_kms *kms = lartvio_kms_of(connector->dev);
	u32 first = kms->ld->standard;
	struct drm_display_mode mode;

	switch (sink_of(kms)) {
	case LARTVIO_SINK_KIND_ADV7171:
		return add_mode(connector, &tv_modes[first], true) +
		       add_mode(connector, &tv_modes[!first], false);
	case LARTVIO_SINK_KIND_DVI:
	case LARTVIO_SINK_KIND_HDMI:
		return add_monitors_modes(connector);
	default:
		mode = panel_mode(kms);
		return add_mode(connector, &mode, true);
	}
}

static enum drm_mode_status mode_valid(struct drm_connector *connector, struct drm_display_mode *mode)
{
	struct lartvio_kms *kms = lartvio_kms_of(connector->dev);

	switch (kms->try_mode(kms, mode)) {
	case 0:
		return MODE_OK;
	case -ENOSPC:
		return MODE_MEM;
	default:
		return MODE_BAD;
	}
}

static enum drm_connector_status detect(struct drm_connector *connector, bool force)
{
	struct lartvio_kms *kms = lartvio_kms_of(connector->dev);
	bool is_connected;
	u32 plugs;

	if (!has_monitor(kms))
		return connector_status_connected;
	is_connected = lartvio_monitor_is_connected(lartvio_lock(kms->ld), &plugs);
	lartvio_unlock(kms->ld);
	/* Another monitor may have been plugged in since the last poll. Seen away once, it is read anew. */
	if (xchg(&kms->plugs, plugs) != plugs && !force &&
	    connector->status == connector_status_connected)
		return connector_status_disconnected;
	return is_connected ? connector_status_connected : connector_status_disconnected;
}

static const struct drm_connector_helper_funcs helper_funcs = {
	.get_modes = get_modes,
	.mode_valid = mode_valid,
};

/* Of each of the three controls. */

static void reset(struct drm_connector *connector)
{
	struct drm_connector_state *state;

	drm_atomic_helper_connector_reset(connector);
	state = connector->state;
	if (state) {
		state->tv.brightness = LARTVIO_NOMINAL_ADJUSTMENT;
		state->tv.contrast = LARTVIO_NOMINAL_ADJUSTMENT;
		state->tv.saturation = LARTVIO_NOMINAL_ADJUSTMENT;
	}
}

/* Under the device's lock. `state` is NULL if the commit does not have the connector. */
void lartvio_connector_adjust(struct lartvio_kms *kms, const struct drm_connector_state *state)
{
	struct lartvio_adjustment adjustment;

	if (!state || !kms->ld->core.features.adjuster)
		return;
	adjustment.brightness = (int)state->tv.brightness - LARTVIO_NOMINAL_ADJUSTMENT;
	adjustment.contrast = state->tv.contrast;
	adjustment.saturation = state->tv.saturation;
	lartvio_set_adjustment(&kms->ld->core, &adjustment);
}

/* DRM keeps these three in the connector's state by itself. Its helper would make them in percent. */
static int add_controls(struct lartvio_kms *kms)
{
	static const char *const names[] = { "brightness", "contrast", "saturation" };
	struct drm_mode_config *config = &kms->drm.mode_config;
	struct drm_property **properties[] = {
		&config->tv_brightness_property, &config->tv_contrast_property, &config->tv_saturation_property
	};
	unsigned int n;

	for (n = 0; n < ARRAY_SIZE(names) && kms->ld->core.features.adjuster; n++) {
		*properties[n] = drm_property_create_range(&kms->drm, 0, names[n], 0, 255);
		if (!*properties[n])
			return -ENOMEM;
		drm_object_attach_property(&kms->connector.base, *properties[n], LARTVIO_NOMINAL_ADJUSTMENT);
	}
	return 0;
}

static const struct drm_connector_funcs funcs = {
	.detect = detect,
	.fill_modes = drm_helper_probe_single_connector_modes,
	.destroy = drm_connector_cleanup,
	.reset = reset,
	.atomic_duplicate_state = drm_atomic_helper_connector_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_connector_destroy_state,
};

static int set_backlight(struct backlight_device *backlight)
{
	return lartvio_call(bl_get_data(backlight), lartvio_set_backlight,
			    backlight_get_brightness(backlight));
}

static const struct backlight_ops backlight_ops = {
	.update_status = set_backlight,
};

static u32 number_of(struct fwnode_handle *node, const char *name, u32 usual)
{
	fwnode_property_read_u32(node, name, &usual);
	return usual;
}

static void read_timing(struct fwnode_handle *node, struct lartvio_raster *raster, bool is_parallel)
{
	raster->mode = (struct lartvio_mode){
		number_of(node, "clock-frequency", 0),
		{ number_of(node, "hactive", 0), number_of(node, "hfront-porch", 0),
		  number_of(node, "hsync-len", 0), number_of(node, "hback-porch", 0),
		  number_of(node, "hsync-active", 0) },
		{ number_of(node, "vactive", 0), number_of(node, "vfront-porch", 0),
		  number_of(node, "vsync-len", 0), number_of(node, "vback-porch", 0),
		  number_of(node, "vsync-active", 0) },
	};
	raster->panel.de_low = is_parallel && !number_of(node, "de-active", 1);
	/* 1 says that the pixels change as the clock rises, so the panel samples as it falls. */
	raster->panel.falling_edge = is_parallel && number_of(node, "pixelclk-active", 0);
}

static int init_panel(struct lartvio_kms *kms)
{
	const struct backlight_properties light = {
		.type = BACKLIGHT_RAW, .brightness = 255, .max_brightness = 255
	};
	struct device *dev = kms->ld->dev;
	struct fwnode_handle *timing = device_get_named_child_node(dev, "panel-timing");
	struct lartvio_panel *panel = &kms->raster.panel;
	struct drm_display_mode mode;
	u32 delays[3] = {};

	if (timing)
		read_timing(timing, &kms->raster, sink_of(kms) == LARTVIO_SINK_KIND_RGB);
	else if (lartvio_takes_damage(kms))
		kms->raster.mode = *lartvio_usual_mode(&kms->ld->core, LARTVIO_STANDARD_PAL);
	else
		return dev_err_probe(dev, -EINVAL, "a panel needs a panel-timing node\n");
	fwnode_handle_put(timing);
	if (lartvio_mode_objection(&kms->raster.mode))
		return dev_err_probe(dev, -EINVAL, "panel-timing: %s\n",
				     lartvio_mode_objection(&kms->raster.mode));
	panel->bits_18 = number_of(dev_fwnode(dev), "bus-width", 24) == 18;
	panel->jeida = device_property_read_bool(dev, "lartvio,jeida");
	panel->pwm_hz = number_of(dev_fwnode(dev), "lartvio,backlight-hz", 0);
	device_property_read_u32_array(dev, "lartvio,panel-delays-us", delays, ARRAY_SIZE(delays));
	panel->power_us = delays[0];
	panel->backlight_us = delays[1];
	panel->off_us = delays[2];
	mode = panel_mode(kms);
	if (kms->try_mode(kms, &mode))
		return dev_err_probe(dev, -EINVAL, "cannot drive the panel: %s\n",
				     lartvio_why(&kms->ld->core));
	return PTR_ERR_OR_ZERO(devm_backlight_device_register(dev, dev_name(dev), dev, kms->ld,
							      &backlight_ops, &light));
}

int lartvio_connector_init(struct lartvio_kms *kms)
{
	static const int types[][2] = {
		[LARTVIO_SINK_KIND_ADV7171] = { DRM_MODE_ENCODER_TVDAC, DRM_MODE_CONNECTOR_Composite },
		[LARTVIO_SINK_KIND_RGB] = { DRM_MODE_ENCODER_DPI, DRM_MODE_CONNECTOR_DPI },
		[LARTVIO_SINK_KIND_LVDS] = { DRM_MODE_ENCODER_LVDS, DRM_MODE_CONNECTOR_LVDS },
		[LARTVIO_SINK_KIND_DVI] = { DRM_MODE_ENCODER_TMDS, DRM_MODE_CONNECTOR_DVID },
		[LARTVIO_SINK_KIND_HDMI] = { DRM_MODE_ENCODER_TMDS, DRM_MODE_CONNECTOR_HDMIA },
		/* DRM has no type for an 8080 bus. Its own drivers for these chips' kin say SPI. */
		[LARTVIO_SINK_KIND_SSD1963 ... LARTVIO_SINK_KIND_MD050SD] = { DRM_MODE_ENCODER_NONE,
									      DRM_MODE_CONNECTOR_SPI },
	};
	struct drm_connector *connector = &kms->connector;
	struct lartvio_device *ld = kms->ld;
	bool is_monitor = has_monitor(kms);
	int ret = 0;

	if (sink_of(kms) == LARTVIO_SINK_KIND_ADV7171) {
		kms->raster.embedded_codes = device_property_read_bool(ld->dev, "lartvio,embedded-sync");
		kms->raster.hsync_trim = number_of(dev_fwnode(ld->dev), "lartvio,hsync-trim", 0);
	} else {
		ret = is_monitor ? lartvio_adapter_add(ld, &ld->ddc, LARTVIO_DDC) : init_panel(kms);
	}
	if (!ret)
		ret = drm_simple_encoder_init(&kms->drm, &kms->encoder, types[sink_of(kms)][0]);
	if (!ret)
		ret = drm_connector_init_with_ddc(&kms->drm, connector, &funcs, types[sink_of(kms)][1],
						  is_monitor ? &ld->ddc.i2c : NULL);
	if (ret)
		return ret;
	drm_connector_helper_add(connector, &helper_funcs);
	kms->encoder.possible_crtcs = drm_crtc_mask(&kms->crtc);
	connector->interlace_allowed = sink_of(kms) == LARTVIO_SINK_KIND_ADV7171;
	kms->monitor = lartvio_monitor_of(NULL, 0);
	if (is_monitor)
		connector->polled = DRM_CONNECTOR_POLL_CONNECT | DRM_CONNECTOR_POLL_DISCONNECT;
	return add_controls(kms) ?: drm_connector_attach_encoder(connector, &kms->encoder);
}
