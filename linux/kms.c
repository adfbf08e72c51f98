// SPDX-License-Identifier: GPL-2.0 OR MIT
/* DRM's atomic mode setting, page flips and vblank, on the C driver's display. */

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_crtc.h>
#include <drm/drm_damage_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_managed.h>
#include <drm/drm_probe_helper.h>
#include <drm/drm_vblank.h>
#include <linux/interrupt.h>
#include <linux/module.h>

#include "kms.h"

#if !LINUX_FROM(6, 2)
#include <drm/drm_fb_helper.h>
#define set_up_fbdev(drm) drm_fbdev_generic_setup(drm, 32)
#elif !LINUX_FROM(6, 11)
#include <drm/drm_fbdev_generic.h>
#define set_up_fbdev(drm) drm_fbdev_generic_setup(drm, 32)
#elif !LINUX_FROM(6, 13)
#include <drm/drm_fbdev_shmem.h>
#define set_up_fbdev(drm) drm_fbdev_shmem_setup(drm, 32)
#else
#include <drm/drm_fbdev_shmem.h>
#if LINUX_FROM(6, 14)
#include <drm/clients/drm_client_setup.h>
#else
#include <drm/drm_client_setup.h>
#endif
#define set_up_fbdev(drm) drm_client_setup(drm, NULL)
#endif

/* A frame's end too, for a job that was taken just after its start had been served. */
#define DISPLAY_EVENTS (LARTVIO_EVENT_DISPLAY_START | LARTVIO_EVENT_DISPLAY_END)

/* DRM names a pixel's bits from the top of a little-endian word, and V4L2 its bytes in order. */
static const struct {
	u32 fourcc, code;
} pixel_formats[] = {
	{ DRM_FORMAT_XRGB8888, LARTVIO_FORMAT_XBGR32 },
	{ DRM_FORMAT_RGB888, LARTVIO_FORMAT_BGR24 },
	{ DRM_FORMAT_BGR888, LARTVIO_FORMAT_RGB24 },
	{ DRM_FORMAT_RGB565, LARTVIO_FORMAT_RGB565 },
	{ DRM_FORMAT_XRGB1555, LARTVIO_FORMAT_RGB555 },
	{ DRM_FORMAT_UYVY, LARTVIO_FORMAT_UYVY },
	{ DRM_FORMAT_YUYV, LARTVIO_FORMAT_YUYV },
	{ DRM_FORMAT_YUV422, LARTVIO_FORMAT_YUV422P },
	{ DRM_FORMAT_YUV420, LARTVIO_FORMAT_YUV420P },
	{ DRM_FORMAT_NV12, LARTVIO_FORMAT_NV12 },
};

static u32 code_of(u32 fourcc)
{
	unsigned int n;

	for (n = 0; n < ARRAY_SIZE(pixel_formats); n++) {
		if (pixel_formats[n].fourcc == fourcc)
			return pixel_formats[n].code;
	}
	return U32_MAX;
}

/* With no plane, the whole screen in the first format, as a console would have it. */
static int format_of(struct lartvio_kms *kms, const struct drm_display_mode *mode,
		     const struct drm_plane_state *plane, struct lartvio_display_format *format)
{
	unsigned int n;

	*format = (struct lartvio_display_format){ .format = code_of(kms->plane.format_types[0]), .paged = true };
	if (plane && plane->visible) {
		format->format = code_of(plane->fb->format->format);
		format->virtual_size = (struct lartvio_size){ plane->fb->width, plane->fb->height };
		format->matrix = lartvio_plane_matrix(plane);
		if (plane->scaling_filter == DRM_SCALING_FILTER_NEAREST_NEIGHBOR)
			format->filter = LARTVIO_FILTER_NEAREST;
		format->stride = plane->fb->pitches[0];
		format->chroma_stride = plane->fb->pitches[1];
		for (n = 1; n < plane->fb->format->num_planes; n++)
			format->chroma_starts[n - 1] = plane->fb->offsets[n] - plane->fb->offsets[0];
		format->pan_x = plane->src.x1 >> 16;
		format->pan_y = plane->src.y1 >> 16;
		format->size.width = max(drm_rect_width(&plane->src) >> 16, 1);
		format->size.height = max(drm_rect_height(&plane->src) >> 16, 1);
		format->place = (struct lartvio_rect){
			plane->dst.x1, plane->dst.y1,
			{ drm_rect_width(&plane->dst), drm_rect_height(&plane->dst) }
		};
	}
	/* With a picture placed by hand, this only chooses between a mode's two VICs. */
	if (mode->picture_aspect_ratio == HDMI_PICTURE_ASPECT_16_9)
		format->screen_aspect = (struct lartvio_size){ 16, 9 };
	return lartvio_raster_of(kms, mode, &format->raster);
}

static int try_format(struct lartvio_kms *kms, const struct drm_display_mode *mode,
		      struct drm_plane_state *plane)
{
	struct lartvio_display_format format;
	struct lartvio_display_plan plan;
	int ret = format_of(kms, mode, plane, &format) ?:
		  lartvio_call(kms->ld, lartvio_try_display_format, &format, &plan);

	if (!ret && plane && plane->visible && plane->fb->format->is_yuv)
		lartvio_plane_note_matrix(plane, plan.layout.matrix);
	return ret;
}

static int try_mode(struct lartvio_kms *kms, const struct drm_display_mode *mode)
{
	return try_format(kms, mode, NULL);
}

static int plane_check(struct drm_plane *plane, lartvio_commit_t *state)
{
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, plane);
	struct drm_crtc_state *crtc = new->crtc ? drm_atomic_get_new_crtc_state(state, new->crtc) : NULL;

	/* Whether the design can scale it so is the C driver's to say. */
	return drm_atomic_helper_check_plane_state(new, crtc, 1, INT_MAX, true, true);
}

/* The CRTC's flush does it all, in one job. */
static void plane_update(struct drm_plane *plane, lartvio_commit_t *state)
{
}

static const struct drm_plane_helper_funcs plane_helper_funcs = {
	.atomic_check = plane_check,
	.atomic_update = plane_update,
};

/* Each commit of the CRTC has the plane, since a job holds both. */
static int check_all(struct drm_device *drm, lartvio_commit_t *state)
{
	struct lartvio_kms *kms = lartvio_kms_of(drm);
	struct drm_plane_state *plane = drm_atomic_get_plane_state(state, &kms->plane);
	struct drm_crtc_state *crtc;
	int ret;

	if (IS_ERR(plane))
		return PTR_ERR(plane);
	crtc = drm_atomic_get_new_crtc_state(state, &kms->crtc);
	/* Another monitor may need another signal in the same mode. */
	if (crtc && state->allow_modeset && memcmp(&kms->monitor, &kms->raster.monitor, sizeof(kms->monitor)))
		crtc->connectors_changed = true;
	ret = drm_atomic_helper_check(drm, state);
	crtc = drm_atomic_get_new_crtc_state(state, &kms->crtc);
	if (ret || !crtc || !crtc->enable)
		return ret;
	return lartvio_connector_check(kms, state, &crtc->mode) ?: try_format(kms, &crtc->adjusted_mode, plane);
}

static void send_event(struct lartvio_kms *kms, struct drm_pending_vblank_event *event)
{
	unsigned long flags;

	spin_lock_irqsave(&kms->drm.event_lock, flags);
	drm_crtc_send_vblank_event(&kms->crtc, event);
	spin_unlock_irqrestore(&kms->drm.event_lock, flags);
}

/* Under the device's lock, like lartvio_kms_collect(). */
static void finish_flip(struct lartvio_kms *kms)
{
	if (!kms->event)
		return;
	send_event(kms, kms->event);
	kms->event = NULL;
	drm_crtc_vblank_put(&kms->crtc);
}

void lartvio_kms_vblank(struct lartvio_kms *kms)
{
	drm_crtc_handle_vblank(&kms->crtc);
}

void lartvio_kms_collect(struct lartvio_kms *kms)
{
	struct lartvio *core = &kms->ld->core;
	struct lartvio_buffer *buffer;

	while ((buffer = lartvio_take_display(core))) {
		struct lartvio_scan *scan = container_of(buffer, struct lartvio_scan, buffer);

		drm_framebuffer_put(scan->fb);
		scan->fb = NULL;
	}
	if (lartvio_display_is_settled(core))
		finish_flip(kms);
}

static void report(struct lartvio_kms *kms, enum lartvio_error error)
{
	if (error)
		dev_err_ratelimited(kms->drm.dev, "no picture: %s\n", lartvio_why(&kms->ld->core));
}

static void crtc_enable(struct drm_crtc *crtc, lartvio_commit_t *state)
{
	struct lartvio_kms *kms = lartvio_kms_of(crtc->dev);
	struct lartvio_display_format format;
	struct lartvio *core;

	kms->raster.monitor = kms->monitor;
	if (kms->bridge)
		lartvio_bridge_read_bus(kms, state);
	format_of(kms, &drm_atomic_get_new_crtc_state(state, crtc)->adjusted_mode,
		  drm_atomic_get_new_plane_state(state, &kms->plane), &format);
	core = lartvio_lock(kms->ld);
	if (kms->ld->kms == kms)
		report(kms, lartvio_set_display_format(core, &format, NULL) ?: lartvio_display_on(core));
	lartvio_unlock(kms->ld);
	drm_crtc_vblank_on(crtc);
}

static void crtc_disable(struct drm_crtc *crtc, lartvio_commit_t *state)
{
	struct drm_crtc_state *new = drm_atomic_get_new_crtc_state(state, crtc);
	struct lartvio_kms *kms = lartvio_kms_of(crtc->dev);

	lartvio_insist(kms->ld, lartvio_display_off);
	lartvio_sleep_display(lartvio_lock(kms->ld));
	lartvio_stop_pixel_clock(kms->ld);
	finish_flip(kms);
	lartvio_unlock(kms->ld);
	drm_crtc_vblank_off(crtc);
	if (new->event && !new->active) {
		send_event(kms, new->event);
		new->event = NULL;
	}
}

static enum lartvio_error show(struct lartvio_kms *kms, const struct lartvio_display_format *format,
			       const struct drm_plane_state *old, struct drm_plane_state *plane)
{
	struct drm_framebuffer *fb = plane->visible ? plane->fb : NULL;
	struct lartvio *core = &kms->ld->core;
	struct lartvio_scan *scan = kms->scans;
	struct lartvio_rows rows = {};
	enum lartvio_error error;
	struct drm_rect damage;

	while (scan->fb)
		scan++;
	if (fb)
		scan->buffer = container_of(fb, struct lartvio_framebuffer, base)->buffer;
	/* A program that gives no clips may also draw without saying so. */
	if (fb && drm_plane_get_damage_clips_count(plane)) {
		if (drm_atomic_helper_damage_merged(old, plane, &damage))
			rows = (struct lartvio_rows){ damage.y1, damage.y2 };
		error = lartvio_replace_rows(core, format, &scan->buffer, rows);
	} else {
		error = lartvio_replace_display(core, format, fb ? &scan->buffer : NULL);
	}
	if (fb && !error) {
		drm_framebuffer_get(fb);
		scan->fb = fb;
	}
	return error;
}

/* The event waits until the core has taken the job, and so has let go of the last framebuffer. */
static void crtc_flush(struct drm_crtc *crtc, lartvio_commit_t *state)
{
	struct drm_crtc_state *new = drm_atomic_get_new_crtc_state(state, crtc);
	struct lartvio_kms *kms = lartvio_kms_of(crtc->dev);
	struct drm_plane_state *plane = drm_atomic_get_new_plane_state(state, &kms->plane);
	bool has_vblank = new->event && !drm_crtc_vblank_get(crtc);
	struct lartvio_display_format format;
	enum lartvio_error error = LARTVIO_E_STATE;
	struct lartvio *core;

	format_of(kms, &new->adjusted_mode, plane, &format);
	core = lartvio_lock(kms->ld);
	/* One that a stopped pixel clock has left behind. */
	finish_flip(kms);
	if (kms->ld->kms == kms) {
		lartvio_connector_adjust(kms, drm_atomic_get_new_connector_state(state, kms->connector));
		/* Turning it on again does nothing, unless the core was reset or a chip did not answer. */
		error = show(kms, &format, drm_atomic_get_old_plane_state(state, &kms->plane), plane) ?:
			lartvio_display_on(core);
		report(kms, error);
	}
	if (has_vblank) {
		kms->event = new->event;
		lartvio_listen(kms->ld, DISPLAY_EVENTS, true);
	} else if (new->event) {
		send_event(kms, new->event);
	}
	new->event = NULL;
	if (error)
		finish_flip(kms);
	lartvio_unlock(kms->ld);
}

static int enable_vblank(struct drm_crtc *crtc)
{
	lartvio_listen(lartvio_kms_of(crtc->dev)->ld, DISPLAY_EVENTS, true);
	return 0;
}

static void disable_vblank(struct drm_crtc *crtc)
{
	lartvio_listen(lartvio_kms_of(crtc->dev)->ld, DISPLAY_EVENTS, false);
}

/* Our own connector judges its modes itself, and so leaves a program free to try others. */
static enum drm_mode_status crtc_mode_valid(struct drm_crtc *crtc, const struct drm_display_mode *mode)
{
	struct lartvio_kms *kms = lartvio_kms_of(crtc->dev);

	return kms->bridge ? lartvio_mode_status(kms, mode) : MODE_OK;
}

static const struct drm_crtc_helper_funcs crtc_helper_funcs = {
	.mode_valid = crtc_mode_valid,
	.atomic_enable = crtc_enable,
	.atomic_disable = crtc_disable,
	.atomic_flush = crtc_flush,
};

static const struct drm_crtc_funcs crtc_funcs = {
	.set_config = drm_atomic_helper_set_config,
	.page_flip = drm_atomic_helper_page_flip,
	.destroy = drm_crtc_cleanup,
	.reset = drm_atomic_helper_crtc_reset,
	.atomic_duplicate_state = drm_atomic_helper_crtc_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_crtc_destroy_state,
	.enable_vblank = enable_vblank,
	.disable_vblank = disable_vblank,
};

/* The sink is awake before its plane is set. The next vblank need not be the flip's. */
static void commit_tail(lartvio_commit_t *state)
{
	struct drm_device *drm = state->dev;

	drm_atomic_helper_commit_modeset_disables(drm, state);
	drm_atomic_helper_commit_modeset_enables(drm, state);
	drm_atomic_helper_commit_planes(drm, state, DRM_PLANE_COMMIT_ACTIVE_ONLY);
	drm_atomic_helper_commit_hw_done(state);
	drm_atomic_helper_wait_for_flip_done(drm, state);
	drm_atomic_helper_cleanup_planes(drm, state);
}

static const struct drm_mode_config_helper_funcs config_helper_funcs = {
	.atomic_commit_tail = commit_tail,
};

static const struct drm_mode_config_funcs config_funcs = {
	.fb_create = lartvio_fb_create,
	.atomic_check = check_all,
	.atomic_commit = drm_atomic_helper_commit,
};

DEFINE_DRM_GEM_FOPS(file_ops);

static const struct drm_driver driver = {
	.driver_features = DRIVER_MODESET | DRIVER_ATOMIC | DRIVER_GEM,
	.name = "lartvio",
	.desc = "lartvio video output",
	.major = 1,
	.fops = &file_ops,
	.gem_create_object = lartvio_gem_create_object,
	.dumb_create = lartvio_dumb_create,
	.gem_prime_import_sg_table = drm_gem_shmem_prime_import_sg_table,
#if LINUX_FROM(6, 13)
	DRM_FBDEV_SHMEM_DRIVER_OPS,
#endif
#if !LINUX_FROM(6, 14)
	.date = "0",
#endif
#if !LINUX_FROM(6, 6)
	.prime_handle_to_fd = drm_gem_prime_handle_to_fd,
	.prime_fd_to_handle = drm_gem_prime_fd_to_handle,
	.gem_prime_mmap = drm_gem_prime_mmap,
#endif
};

static int init_pipe(struct lartvio_kms *kms)
{
	static const u64 modifiers[] = { DRM_FORMAT_MOD_LINEAR, DRM_FORMAT_MOD_INVALID };
	struct drm_mode_config *config = &kms->drm.mode_config;
	u32 fourccs[ARRAY_SIZE(pixel_formats)];
	unsigned int n, count = 0;
	int ret;

	for (n = 0; n < ARRAY_SIZE(pixel_formats); n++) {
		if (lartvio_shows(&kms->ld->core, pixel_formats[n].code))
			fourccs[count++] = pixel_formats[n].fourcc;
	}
	if (!count)
		return dev_err_probe(kms->drm.dev, -ENODEV, "the design has no pixel format that DRM knows\n");
	ret = drmm_mode_config_init(&kms->drm);
	if (ret)
		return ret;
	config->min_width = 1;
	config->min_height = 1;
	config->max_width = LARTVIO_MAX_VIRTUAL;
	config->max_height = LARTVIO_MAX_VIRTUAL;
	config->preferred_depth = 24;
	config->funcs = &config_funcs;
	config->helper_private = &config_helper_funcs;
	ret = drm_universal_plane_init(&kms->drm, &kms->plane, 0, &lartvio_plane_funcs, fourccs, count, modifiers,
				       DRM_PLANE_TYPE_PRIMARY, NULL) ?:
	      drm_crtc_init_with_planes(&kms->drm, &kms->crtc, &kms->plane, NULL, &crtc_funcs, NULL) ?:
	      lartvio_plane_add_encoding(kms);
	if (!ret && kms->ld->core.features.enlarger_width)
		ret = drm_plane_create_scaling_filter_property(&kms->plane, BIT(DRM_SCALING_FILTER_DEFAULT) |
							       BIT(DRM_SCALING_FILTER_NEAREST_NEIGHBOR));
	if (!ret && lartvio_takes_damage(kms))
		drm_plane_enable_fb_damage_clips(&kms->plane);
	drm_plane_helper_add(&kms->plane, &plane_helper_funcs);
	drm_crtc_helper_add(&kms->crtc, &crtc_helper_funcs);
	return ret ?: drm_vblank_init(&kms->drm, 1);
}

static void let_go(struct drm_device *drm, void *ld)
{
	lartvio_put(ld);
}

static void set_kms(struct lartvio_device *ld, struct lartvio_kms *kms)
{
	lartvio_lock(ld);
	WRITE_ONCE(ld->kms, kms);
	lartvio_unlock(ld);
	synchronize_irq(ld->irq);
}

int lartvio_kms_add(struct lartvio_device *ld)
{
	struct lartvio_kms *kms = devm_drm_dev_alloc(ld->dev, &driver, struct lartvio_kms, drm);
	int ret;

	if (IS_ERR(kms))
		return PTR_ERR(kms);
	kms->ld = ld;
	kms->try_mode = try_mode;
	kref_get(&ld->ref);
	ret = drmm_add_action_or_reset(&kms->drm, let_go, ld) ?: init_pipe(kms);
	if (!ret)
		ret = lartvio_connector_init(kms);
	if (ret)
		return ret;
	drm_mode_config_reset(&kms->drm);
	lartvio_connector_reset(kms);
	set_kms(ld, kms);
	ret = drm_dev_register(&kms->drm, 0);
	if (ret) {
		set_kms(ld, NULL);
		return ret;
	}
	drm_kms_helper_poll_init(&kms->drm);
	set_up_fbdev(&kms->drm);
	return 0;
}

void lartvio_kms_remove(struct lartvio_device *ld)
{
	struct lartvio_kms *kms = ld->kms;

	if (!kms)
		return;
	drm_kms_helper_poll_fini(&kms->drm);
	drm_dev_unplug(&kms->drm);
	drm_atomic_helper_shutdown(&kms->drm);
	/* A commit that was already on its way may have turned it on again. */
	drm_modeset_lock_all(&kms->drm);
	lartvio_insist(ld, lartvio_display_off);
	lartvio_sleep_display(lartvio_lock(ld));
	lartvio_stop_pixel_clock(ld);
	lartvio_unlock(ld);
	set_kms(ld, NULL);
	drm_modeset_unlock_all(&kms->drm);
}
