// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Framebuffers on scattered pages, our own or imported. */

#include <drm/drm_damage_helper.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_modeset_helper.h>
#include <linux/pagemap.h>

#include "kms.h"

/* The core does not see the CPU's caches. */
struct drm_gem_object *lartvio_gem_create_object(struct drm_device *drm, size_t size)
{
	struct drm_gem_shmem_object *shmem = kzalloc(sizeof(*shmem), GFP_KERNEL);

	if (!shmem)
		return ERR_PTR(-ENOMEM);
	shmem->map_wc = true;
	return &shmem->base;
}

/* Its pages are taken at once: below 4 GiB, and with their zeros out of the caches. */
int lartvio_dumb_create(struct drm_file *file, struct drm_device *drm,
			struct drm_mode_create_dumb *args)
{
	struct drm_gem_shmem_object *shmem;
	int ret;

	args->pitch = round_up(DIV_ROUND_UP(args->width * args->bpp, 8), 4);
	args->size = PAGE_ALIGN((u64)args->pitch * args->height);
	if (args->size > SZ_64M)
		return -EINVAL;
	shmem = drm_gem_shmem_create(drm, args->size);
	if (IS_ERR(shmem))
		return PTR_ERR(shmem);
	mapping_set_gfp_mask(shmem->base.filp->f_mapping,
			     GFP_USER | __GFP_DMA32 | __GFP_RETRY_MAYFAIL | __GFP_NOWARN);
	ret = PTR_ERR_OR_ZERO(drm_gem_shmem_get_pages_sgt(shmem));
	if (!ret)
		ret = drm_gem_handle_create(file, &shmem->base, &args->handle);
	drm_gem_object_put(&shmem->base);
	return ret;
}

static void destroy(struct drm_framebuffer *base)
{
	lartvio_table_free(base->dev->dev, &container_of(base, struct lartvio_framebuffer, base)->table);
	drm_gem_fb_destroy(base);
}

static const struct drm_framebuffer_funcs funcs = {
	.destroy = destroy,
	.create_handle = drm_gem_fb_create_handle,
};

static const struct drm_framebuffer_funcs damage_funcs = {
	.destroy = destroy,
	.create_handle = drm_gem_fb_create_handle,
	.dirty = drm_atomic_helper_dirtyfb,
};

/* Or 0, unless all planes lie in the object, on words, with chroma behind Y and of one pitch. */
static u64 end_of(const struct drm_mode_fb_cmd2 *cmd, size_t size)
{
	const struct drm_format_info *info = drm_format_info(cmd->pixel_format);
	u64 end = 0;
	int n;

	for (n = 0; n < info->num_planes; n++) {
		u64 last_row = cmd->offsets[n] + (u64)cmd->pitches[n] * (DIV_ROUND_UP(cmd->height, n ? info->vsub : 1) - 1);

		if (cmd->offsets[n] % 4 || cmd->pitches[n] % 4 || cmd->handles[n] != cmd->handles[0] ||
		    (n && (cmd->offsets[n] <= cmd->offsets[0] || cmd->pitches[n] != cmd->pitches[1])) ||
		    last_row + drm_format_info_min_pitch(info, n, DIV_ROUND_UP(cmd->width, n ? info->hsub : 1)) > size)
			return 0;
		end = max(end, last_row + cmd->pitches[n]);
	}
	return min_t(u64, end, size);
}

static int map_pages(struct lartvio_framebuffer *fb, struct device *dev, struct drm_gem_object *object,
		     const struct drm_mode_fb_cmd2 *cmd)
{
	struct sg_table *sgt = drm_gem_shmem_get_pages_sgt(to_drm_gem_shmem_obj(object));
	u64 end = end_of(cmd, object->size);
	int ret;

	if (IS_ERR(sgt))
		return PTR_ERR(sgt);
	if (cmd->offsets[0] >= end)
		return -EINVAL;
	ret = lartvio_table_alloc(dev, &fb->table, end) ?:
	      lartvio_explain_range(dev, lartvio_table_fill(dev, &fb->table, sgt, end, &fb->buffer));
	fb->buffer.offset += cmd->offsets[0];
	fb->buffer.bytes -= cmd->offsets[0];
	return ret;
}

/* Each plane gets the one object that was looked up, since its handle may be closed and used again meanwhile. */
struct drm_framebuffer *lartvio_fb_create(struct drm_device *drm, struct drm_file *file,
					  WITH_FORMAT(const struct drm_format_info *info) const struct drm_mode_fb_cmd2 *cmd)
{
	struct drm_gem_object *object = drm_gem_object_lookup(file, cmd->handles[0]);
	struct lartvio_framebuffer *fb = kzalloc(sizeof(*fb), GFP_KERNEL);
	int n, ret = !object ? -ENOENT : !fb ? -ENOMEM : map_pages(fb, drm->dev, object, cmd);

	if (!ret && (cmd->flags & DRM_MODE_FB_MODIFIERS) && cmd->modifier[0] != DRM_FORMAT_MOD_LINEAR)
		ret = -EINVAL;
	if (!ret) {
		drm_helper_mode_fill_fb_struct(drm, &fb->base, WITH_FORMAT(info) cmd);
		for (n = 0; n < fb->base.format->num_planes; n++) {
			drm_gem_object_get(object);
			fb->base.obj[n] = object;
		}
		/* Others can find it from here on, so it must be whole. */
		ret = drm_framebuffer_init(drm, &fb->base, lartvio_takes_damage(lartvio_kms_of(drm)) ? &damage_funcs : &funcs);
		while (ret && n--)
			drm_gem_object_put(object);
	}
	drm_gem_object_put(object);
	if (!ret)
		return &fb->base;
	if (fb)
		lartvio_table_free(drm->dev, &fb->table);
	kfree(fb);
	return ERR_PTR(ret);
}
