// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The sink as a connector: its modes, a monitor's plug, and the output's controls. */

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_state_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_edid.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_probe_helper.h>
#include <drm/drm_simple_kms_helper.h>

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

static u32 standard_of(const struct drm_display_mode *mode)
{
	return mode->vdisplay == 480 ? LARTVIO_STANDARD_NTSC : LARTVIO_STANDARD_PAL;
}

static int take_any(struct lartvio_kms *kms, const struct drm_display_mode *mode, struct lartvio_mode *own)
{
	int type = kms->connector->connector_type;
	bool is_panel = type == DRM_MODE_CONNECTOR_DPI || type == DRM_MODE_CONNECTOR_LVDS;

	if (mode->clock > U32_MAX / 1000 || (has_monitor(kms) && mode->clock < LARTVIO_MIN_DVI_HZ / 1000) ||
	    (mode->flags & (DRM_MODE_FLAG_INTERLACE | DRM_MODE_FLAG_DBLSCAN | DRM_MODE_FLAG_DBLCLK)))
		return -EINVAL;
	own->pixel_hz = is_panel ? lartvio_panel_hz(kms, 1000 * mode->clock) : 1000 * mode->clock;
	own->across = axis_of(mode->hdisplay, mode->hsync_start, mode->hsync_end, mode->htotal,
			      mode->flags & DRM_MODE_FLAG_PHSYNC);
	own->down = axis_of(mode->vdisplay, mode->vsync_start, mode->vsync_end, mode->vtotal,
			    mode->flags & DRM_MODE_FLAG_PVSYNC);
	return 0;
}

/* The encoder and a panel of our own take only their own modes. */
int lartvio_raster_of(struct lartvio_kms *kms, const struct drm_display_mode *mode,
		      struct lartvio_raster *raster)
{
	struct drm_display_mode own;

	*raster = kms->raster;
	if (kms->bridge || has_monitor(kms))
		return take_any(kms, mode, &raster->mode);
	if (sink_of(kms) == LARTVIO_SINK_KIND_ADV7171) {
		raster->standard = standard_of(mode);
		own = tv_modes[raster->standard];
	} else {
		own = lartvio_panel_mode(kms);
	}
	return drm_mode_match(mode, &own, DRM_MODE_MATCH_TIMINGS | DRM_MODE_MATCH_CLOCK) ? 0 : -EINVAL;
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
		mode = lartvio_panel_mode(kms);
		connector->display_info.width_mm = mode.width_mm;
		connector->display_info.height_mm = mode.height_mm;
		return add_mode(connector, &mode, true);
	}
}

enum drm_mode_status lartvio_mode_status(struct lartvio_kms *kms, const struct drm_display_mode *mode)
{
	switch (kms->try_mode(kms, mode)) {
	case 0:
		return MODE_OK;
	case -ENOSPC:
		return MODE_MEM;
	default:
		return MODE_BAD;
	}
}

#if LINUX_FROM(6, 15)
static enum drm_mode_status mode_valid(struct drm_connector *connector, const struct drm_display_mode *mode)
#else
static enum drm_mode_status mode_valid(struct drm_connector *connector, struct drm_display_mode *mode)
#endif
{
	return lartvio_mode_status(lartvio_kms_of(connector->dev), mode);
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
		drm_object_attach_property(&kms->connector->base, *properties[n], LARTVIO_NOMINAL_ADJUSTMENT);
	}
	return 0;
}

static const struct drm_connector_funcs funcs = {
	.detect = detect,
	.fill_modes = drm_helper_probe_single_connector_modes,
	.destroy = drm_connector_cleanup,
	.reset = drm_atomic_helper_connector_reset,
	.atomic_duplicate_state = drm_atomic_helper_connector_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_connector_destroy_state,
};

/* The property "TV mode" came with 6.3. It follows the mode, and can be set only along with that. */
#if LINUX_FROM(6, 3)
static int add_tv_mode(struct lartvio_kms *kms)
{
	int ret = drm_mode_create_tv_properties(&kms->drm, BIT(DRM_MODE_TV_MODE_PAL) | BIT(DRM_MODE_TV_MODE_NTSC));

	if (!ret)
		drm_object_attach_property(&kms->own_connector.base, kms->drm.mode_config.tv_mode_property,
					   DRM_MODE_TV_MODE_PAL);
	return ret;
}

static void note_tv_mode(struct drm_connector_state *state, u32 standard)
{
	state->tv.mode = standard == LARTVIO_STANDARD_NTSC ? DRM_MODE_TV_MODE_NTSC : DRM_MODE_TV_MODE_PAL;
}

int lartvio_connector_check(struct lartvio_kms *kms, lartvio_commit_t *state, const struct drm_display_mode *mode)
{
	struct drm_connector_state *new = drm_atomic_get_new_connector_state(state, kms->connector);
	u32 asked;

	if (!new || sink_of(kms) != LARTVIO_SINK_KIND_ADV7171)
		return 0;
	asked = new->tv.mode;
	note_tv_mode(new, standard_of(mode));
	return asked == new->tv.mode || asked == drm_atomic_get_old_connector_state(state, kms->connector)->tv.mode ? 0 : -EINVAL;
}
#else
static int add_tv_mode(struct lartvio_kms *kms)
{
	return 0;
}

static void note_tv_mode(struct drm_connector_state *state, u32 standard) { }

int lartvio_connector_check(struct lartvio_kms *kms, lartvio_commit_t *state, const struct drm_display_mode *mode)
{
	return 0;
}
#endif

/* After DRM's own reset, which a bridge's connector leaves us no part in. */
void lartvio_connector_reset(struct lartvio_kms *kms)
{
	struct drm_connector_state *state = kms->connector->state;

	if (!state)
		return;
	state->tv.brightness = LARTVIO_NOMINAL_ADJUSTMENT;
	state->tv.contrast = LARTVIO_NOMINAL_ADJUSTMENT;
	state->tv.saturation = LARTVIO_NOMINAL_ADJUSTMENT;
	note_tv_mode(state, kms->ld->standard);
}

static int init_own(struct lartvio_kms *kms, int type)
{
	struct drm_connector *connector = &kms->own_connector;
	bool is_tv = sink_of(kms) == LARTVIO_SINK_KIND_ADV7171;
	struct lartvio_device *ld = kms->ld;
	int ret = 0;

	if (is_tv) {
		kms->raster.embedded_codes = device_property_read_bool(ld->dev, "lartvio,embedded-sync");
		kms->raster.hsync_trim = lartvio_number(kms, "lartvio,hsync-trim", 0);
	} else {
		ret = has_monitor(kms) ? lartvio_adapter_add(ld, &ld->ddc, LARTVIO_DDC) : lartvio_panel_init(kms);
	}
	if (!ret)
		ret = drm_connector_init_with_ddc(&kms->drm, connector, &funcs, type, has_monitor(kms) ? &ld->ddc.i2c : NULL);
	if (ret)
		return ret;
	kms->connector = connector;
	drm_connector_helper_add(connector, &helper_funcs);
	connector->interlace_allowed = is_tv;
	if (has_monitor(kms))
		connector->polled = DRM_CONNECTOR_POLL_CONNECT | DRM_CONNECTOR_POLL_DISCONNECT;
	return is_tv ? add_tv_mode(kms) : 0;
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
	bool is_bridged = lartvio_has_endpoint(kms->ld, LARTVIO_PORT_OUT);
	const int *type = types[sink_of(kms)];
	int ret;

	if (is_bridged && sink_of(kms) != LARTVIO_SINK_KIND_RGB && sink_of(kms) != LARTVIO_SINK_KIND_LVDS)
		return dev_err_probe(kms->ld->dev, -EINVAL, "port 1 needs a design whose sink is rgb or lvds\n");
	ret = drm_simple_encoder_init(&kms->drm, &kms->encoder, type[0]);
	if (ret)
		return ret;
	kms->encoder.possible_crtcs = drm_crtc_mask(&kms->crtc);
	kms->monitor = lartvio_monitor_of(NULL, 0);
	ret = is_bridged ? lartvio_bridge_attach(kms) : init_own(kms, type[1]);
	return ret ?: add_controls(kms) ?: drm_connector_attach_encoder(kms->connector, &kms->encoder);
}
