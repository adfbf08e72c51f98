// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Any bridge or panel behind the RGB or LVDS sink, under its own driver. */

#include <drm/drm_atomic.h>
#include <drm/drm_bridge_connector.h>
#include <linux/media-bus-format.h>

#include "kms.h"

#define HAS_BRIDGES (IS_ENABLED(CONFIG_OF) && IS_ENABLED(CONFIG_DRM_PANEL_BRIDGE) && \
		     (!LINUX_FROM(6, 12) || IS_ENABLED(CONFIG_DRM_BRIDGE_CONNECTOR)))

int lartvio_bridge_attach(struct lartvio_kms *kms)
{
	struct device *dev = kms->ld->dev;
	struct drm_connector *connector;
	struct drm_bridge *bridge;
	int ret;

	if (!HAS_BRIDGES)
		return dev_err_probe(dev, -ENODEV, "port 1 needs a kernel with DRM_PANEL_BRIDGE and DRM_BRIDGE_CONNECTOR\n");
	bridge = drmm_of_get_bridge(&kms->drm, dev->of_node, LARTVIO_PORT_OUT, 0);
	ret = PTR_ERR_OR_ZERO(bridge) ?: drm_bridge_attach(&kms->encoder, bridge, NULL, DRM_BRIDGE_ATTACH_NO_CONNECTOR);
	if (ret)
		return dev_err_probe(dev, ret, "cannot attach what is at port 1; a bridge may need a connector node\n");
	connector = drm_bridge_connector_init(&kms->drm, &kms->encoder);
	if (IS_ERR(connector))
		return dev_err_probe(dev, PTR_ERR(connector), "nothing at port 1 is a connector or a panel\n");
	kms->bridge = bridge;
	kms->connector = connector;
	/* A panel's own driver keeps its power sequence. */
	lartvio_panel_read_wiring(kms, 1);
	return 0;
}

/* What the first bridge takes, or else the panel. */
void lartvio_bridge_read_bus(struct lartvio_kms *kms, lartvio_commit_t *state)
{
	const struct drm_bridge_state *own = drm_atomic_get_new_bridge_state(state, kms->bridge);
	const struct drm_display_info *info = &kms->connector->display_info;
	u32 format = info->num_bus_formats ? info->bus_formats[0] : 0, flags = info->bus_flags;
	bool is_parallel = kms->ld->core.features.sink == LARTVIO_SINK_KIND_RGB;
	struct lartvio_panel *panel = &kms->raster.panel;

	if (own && own->input_bus_cfg.format != MEDIA_BUS_FMT_FIXED)
		format = own->input_bus_cfg.format;
	if (kms->bridge->timings)
		flags = kms->bridge->timings->input_bus_flags;
	else if (own)
		flags = own->input_bus_cfg.flags;
	panel->bits_18 |= format == MEDIA_BUS_FMT_RGB666_1X18 || format == MEDIA_BUS_FMT_RGB666_1X24_CPADHI ||
			  format == MEDIA_BUS_FMT_RGB666_1X7X3_SPWG;
	panel->jeida |= !is_parallel && format == MEDIA_BUS_FMT_RGB888_1X7X4_JEIDA;
	panel->de_low = is_parallel && (flags & DRM_BUS_FLAG_DE_LOW);
	panel->falling_edge = is_parallel && (flags & DRM_BUS_FLAG_PIXDATA_SAMPLE_NEGEDGE);
}
