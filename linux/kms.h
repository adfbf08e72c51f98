/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The DRM device: one plane, CRTC, encoder and connector. */
#ifndef LARTVIO_KMS_H
#define LARTVIO_KMS_H

#include <drm/drm_bridge.h>
#include <drm/drm_connector.h>
#include <drm/drm_crtc.h>
#include <drm/drm_device.h>
#include <drm/drm_encoder.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_plane.h>

#include "device.h"

/* An atomic commit, whose type has had two names. */
typedef typeof(*((struct drm_crtc_state *)NULL)->state) lartvio_commit_t;

/* From 6.17, a new framebuffer's format is passed along. */
#if LINUX_FROM(6, 17)
#define WITH_FORMAT(...) __VA_ARGS__,
#else
#define WITH_FORMAT(...)
#endif

struct lartvio_framebuffer {
	struct drm_framebuffer base;
	struct lartvio_table table;
	struct lartvio_buffer buffer;
};

/* A framebuffer that the core has. It is held until the core lets go. */
struct lartvio_scan {
	struct lartvio_buffer buffer;
	struct drm_framebuffer *fb;
};

struct lartvio_kms {
	struct drm_device drm;
	struct drm_plane plane;
	struct drm_crtc crtc;
	struct drm_encoder encoder;
	/* It is `own_connector`, unless the node's output leads to a bridge or a panel. */
	struct drm_connector *connector, own_connector;
	struct drm_bridge *bridge;
	struct drm_property *encoding;
	struct lartvio_device *ld;
	/* Whether the whole pipe can show a mode; 0 or an errno. */
	int (*try_mode)(struct lartvio_kms *kms, const struct drm_display_mode *mode);
	/* What the device tree says of the sink. */
	struct lartvio_raster raster;
	/* The count of a monitor's pluggings, as last seen. */
	u32 plugs;
	/* What its EDID last promised. `raster` takes that over as the CRTC is enabled. */
	struct lartvio_monitor monitor;

	/* Under the device's lock. One is on show, one waits, and one replaces that. */
	struct lartvio_scan scans[3];
	struct drm_pending_vblank_event *event;
};

static inline struct lartvio_kms *lartvio_kms_of(struct drm_device *drm)
{
	return container_of(drm, struct lartvio_kms, drm);
}

static inline u32 lartvio_number(struct lartvio_kms *kms, const char *name, u32 usual)
{
	device_property_read_u32(kms->ld->dev, name, &usual);
	return usual;
}

/* It has an 8080 panel, which is sent only what has changed. */
static inline bool lartvio_takes_damage(struct lartvio_kms *kms)
{
	return lartvio_shadow_bytes(&kms->ld->core);
}

/* plane.c */
extern const struct drm_plane_funcs lartvio_plane_funcs;
int lartvio_plane_add_encoding(struct lartvio_kms *kms);
u32 lartvio_plane_matrix(const struct drm_plane_state *state);
void lartvio_plane_note_matrix(struct drm_plane_state *state, u32 matrix);

/* framebuffer.c */
struct drm_gem_object *lartvio_gem_create_object(struct drm_device *drm, size_t size);
int lartvio_dumb_create(struct drm_file *file, struct drm_device *drm,
			struct drm_mode_create_dumb *args);
struct drm_framebuffer *lartvio_fb_create(struct drm_device *drm, struct drm_file *file,
					  WITH_FORMAT(const struct drm_format_info *info) const struct drm_mode_fb_cmd2 *cmd);

/* kms.c */
int lartvio_kms_add(struct lartvio_device *ld);
void lartvio_kms_remove(struct lartvio_device *ld);

/* panel.c */
struct drm_display_mode lartvio_panel_mode(struct lartvio_kms *kms);
u32 lartvio_panel_hz(struct lartvio_kms *kms, u32 hz);
void lartvio_panel_read_wiring(struct lartvio_kms *kms, u32 usual_us);
int lartvio_panel_init(struct lartvio_kms *kms);

/* bridge.c */
int lartvio_bridge_attach(struct lartvio_kms *kms);
void lartvio_bridge_read_bus(struct lartvio_kms *kms, lartvio_commit_t *state);

/* connector.c */
int lartvio_connector_init(struct lartvio_kms *kms);
void lartvio_connector_reset(struct lartvio_kms *kms);
int lartvio_connector_check(struct lartvio_kms *kms, lartvio_commit_t *state, const struct drm_display_mode *mode);
enum drm_mode_status lartvio_mode_status(struct lartvio_kms *kms, const struct drm_display_mode *mode);
void lartvio_connector_adjust(struct lartvio_kms *kms, const struct drm_connector_state *state);
int lartvio_raster_of(struct lartvio_kms *kms, const struct drm_display_mode *mode,
		      struct lartvio_raster *raster);

#endif
