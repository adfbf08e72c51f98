// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The plane's state. Its COLOR_ENCODING follows the size of a YCbCr framebuffer, until a program sets it. */

#include <drm/drm_atomic_helper.h>
#include <drm/drm_color_mgmt.h>
#include <linux/slab.h>

#include "kms.h"

struct plane_state {
	struct drm_plane_state base;
	bool encoding_is_set;
};

#define state_of(state) container_of(state, struct plane_state, base)

/* For a display format. */
u32 lartvio_plane_matrix(const struct drm_plane_state *state)
{
	if (!state_of(state)->encoding_is_set)
		return LARTVIO_MATRIX_BY_SIZE;
	return state->color_encoding == DRM_COLOR_YCBCR_BT709 ? LARTVIO_MATRIX_BT709 : LARTVIO_MATRIX_BT601;
}

/* So that the property reads as what is in use. */
void lartvio_plane_note_matrix(struct drm_plane_state *state, u32 matrix)
{
	state->color_encoding = matrix == LARTVIO_MATRIX_BT709 ? DRM_COLOR_YCBCR_BT709 : DRM_COLOR_YCBCR_BT601;
}

static void destroy_state(struct drm_plane *plane, struct drm_plane_state *state)
{
	__drm_atomic_helper_plane_destroy_state(state);
	kfree(state_of(state));
}

static void reset(struct drm_plane *plane)
{
	struct plane_state *state = kzalloc(sizeof(*state), GFP_KERNEL);

	if (plane->state)
		destroy_state(plane, plane->state);
	__drm_atomic_helper_plane_reset(plane, state ? &state->base : NULL);
}

static struct drm_plane_state *duplicate_state(struct drm_plane *plane)
{
	struct plane_state *state = kmemdup(state_of(plane->state), sizeof(*state), GFP_KERNEL);

	if (!state)
		return NULL;
	__drm_atomic_helper_plane_duplicate_state(plane, &state->base);
	return &state->base;
}

static int set_property(struct drm_plane *plane, struct drm_plane_state *state, struct drm_property *property,
			u64 value)
{
	if (property != lartvio_kms_of(plane->dev)->encoding)
		return -EINVAL;
	state->color_encoding = value;
	state_of(state)->encoding_is_set = true;
	return 0;
}

static int get_property(struct drm_plane *plane, const struct drm_plane_state *state,
			struct drm_property *property, u64 *value)
{
	*value = state->color_encoding;
	return property == lartvio_kms_of(plane->dev)->encoding ? 0 : -EINVAL;
}

const struct drm_plane_funcs lartvio_plane_funcs = {
	.update_plane = drm_atomic_helper_update_plane,
	.disable_plane = drm_atomic_helper_disable_plane,
	.destroy = drm_plane_cleanup,
	.reset = reset,
	.atomic_duplicate_state = duplicate_state,
	.atomic_destroy_state = destroy_state,
	.atomic_set_property = set_property,
	.atomic_get_property = get_property,
};

int lartvio_plane_add_encoding(struct lartvio_kms *kms)
{
	u32 encodings = BIT(DRM_COLOR_YCBCR_BT601) | kms->ld->core.features.sink_bt709 * BIT(DRM_COLOR_YCBCR_BT709);
	int ret = drm_plane_create_color_properties(&kms->plane, encodings, BIT(DRM_COLOR_YCBCR_LIMITED_RANGE),
						    DRM_COLOR_YCBCR_BT601, DRM_COLOR_YCBCR_LIMITED_RANGE);

	/* DRM would take a new value without saying so. It passes on a property that it does not know. */
	swap(kms->encoding, kms->plane.color_encoding_property);
	return ret;
}
