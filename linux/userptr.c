// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Frames in a program's own memory. The core writes there if it safely can, and otherwise into pages
 * of ours, which are copied.
 */

#include <linux/dma-mapping.h>
#include <linux/highmem.h>

#include "video.h"

/* Where caches do not see DMA, a write beside the frame would bring stale pixels back. */
static bool shares_cache_lines(struct device *dev, struct lartvio_user_frame *frame)
{
	return dma_need_sync(dev, sg_dma_address(frame->pages->sgt.sgl)) &&
	       !IS_ALIGNED((unsigned long)frame->memory | frame->bytes, dma_get_cache_alignment());
}

/* The caller frees `pages`. */
int lartvio_user_frame_init(struct device *dev, struct lartvio_user_frame *frame)
{
	frame->pages = lartvio_pages_borrow(dev, frame->memory, frame->bytes);
	if (frame->pages && !shares_cache_lines(dev, frame))
		return 0;
	if (frame->pages)
		lartvio_pages_free(dev, frame->pages);
	frame->pages = lartvio_pages_alloc(dev, frame->bytes, 0);
	return frame->pages ? 0 : -ENOMEM;
}

void lartvio_user_frame_give(struct device *dev, struct lartvio_user_frame *frame)
{
	dma_sync_sgtable_for_device(dev, &frame->pages->sgt, DMA_BIDIRECTIONAL);
}

void lartvio_user_frame_take(struct device *dev, struct lartvio_user_frame *frame, bool is_filled)
{
	dma_sync_sgtable_for_cpu(dev, &frame->pages->sgt, DMA_BIDIRECTIONAL);
	if (!is_filled || !frame->pages->is_own)
		return;
	invalidate_kernel_vmap_range(frame->pages->memory, frame->bytes);
	memcpy(frame->memory, frame->pages->memory, frame->bytes);
	flush_kernel_vmap_range(frame->memory, frame->bytes);
}
