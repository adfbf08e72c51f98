// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The core's page tables, from scatter lists. */

#include <linux/dma-direct.h>
#include <linux/dma-mapping.h>
#include <linux/highmem.h>
#include <linux/log2.h>
#include <linux/slab.h>
#include <linux/vmalloc.h>

#include "device.h"

/* For a buffer of this length that begins anywhere in a page. */
int lartvio_table_alloc(struct device *dev, struct lartvio_table *table, size_t bytes)
{
	size_t entries = min_t(size_t, DIV_ROUND_UP(bytes, LARTVIO_PAGE_BYTES) + 1, LARTVIO_TABLE_ENTRIES);

	/* Coherent memory is aligned to its size, as the core needs it. */
	table->size = roundup_pow_of_two(entries * sizeof(*table->entries));
	table->entries = dma_alloc_coherent(dev, table->size, &table->address, GFP_KERNEL);
	return table->entries ? 0 : -ENOMEM;
}

void lartvio_table_free(struct device *dev, struct lartvio_table *table)
{
	if (table->entries)
		dma_free_coherent(dev, table->size, table->entries, table->address);
	table->entries = NULL;
}

/* Only a bus that is narrower than memory has the DMA API give a copy: see set_dma_masks(). */
static bool is_bounced(struct device *dev, struct scatterlist *sg)
{
	return dma_addressing_limited(dev) && !device_iommu_mapped(dev) && sg_page(sg) &&
	       sg_dma_address(sg) != phys_to_dma(dev, sg_phys(sg));
}

/*
 * Makes `buffer` the first `bytes` of the list. Only its two ends may lie within pages.
 * Gives -ERANGE for pages that the core cannot reach.
 */
int lartvio_table_fill(struct device *dev, struct lartvio_table *table, struct sg_table *sgt, size_t bytes,
		       struct lartvio_buffer *buffer)
{
	u32 offset = sg_dma_address(sgt->sgl) & (LARTVIO_PAGE_BYTES - 1);
	size_t count = 0, covered = 0;
	struct scatterlist *sg;
	unsigned int n;

	if (offset % 4 || offset + bytes > table->size / sizeof(*table->entries) * LARTVIO_PAGE_BYTES)
		return -EINVAL;
	for_each_sgtable_dma_sg(sgt, sg, n) {
		size_t length = min_t(size_t, sg_dma_len(sg), bytes - covered);
		u64 page = sg_dma_address(sg), end = page + length;

		if (!length)
			break;
		if (end > SZ_4G || is_bounced(dev, sg))
			return -ERANGE;
		if (n && (page | (offset + covered)) & (LARTVIO_PAGE_BYTES - 1))
			return -EINVAL;
		for (page = round_down(page, LARTVIO_PAGE_BYTES); page < end; page += LARTVIO_PAGE_BYTES)
			table->entries[count++] = cpu_to_le32(page | LARTVIO_PAGE_VALID);
		covered += length;
	}
	if (covered < bytes)
		return -EINVAL;
	*buffer = (struct lartvio_buffer){
		.address = table->address, .offset = offset, .bytes = bytes, .paged = true
	};
	return 0;
}

/* Passes on what that gave for an imported buffer, as programs expect it. */
int lartvio_explain_range(struct device *dev, int ret)
{
	if (ret != -ERANGE)
		return ret;
	dev_info_ratelimited(dev, "refused a buffer above 4 GiB; export one from this device, or from a CMA heap\n");
	return -EINVAL;
}

static int map_pages(struct device *dev, struct lartvio_pages *pages, size_t bytes)
{
	void *at = pages->memory, *end = at + bytes;
	struct scatterlist *sg;
	unsigned int n;
	int ret;

	if (!at || sg_alloc_table(&pages->sgt, PFN_UP(offset_in_page(at) + bytes), GFP_KERNEL))
		return -ENOMEM;
	flush_kernel_vmap_range(at, bytes);
	for_each_sgtable_sg(&pages->sgt, sg, n) {
		sg_set_page(sg, vmalloc_to_page(at), min_t(size_t, PAGE_SIZE - offset_in_page(at), end - at),
			    offset_in_page(at));
		at += sg->length;
	}
	ret = dma_map_sgtable(dev, &pages->sgt, DMA_BIDIRECTIONAL, DMA_ATTR_NO_WARN);
	pages->is_mapped = !ret;
	return ret ?: lartvio_table_alloc(dev, &pages->table, bytes) ?:
		      lartvio_table_fill(dev, &pages->table, &pages->sgt, bytes, &pages->buffer);
}

static struct lartvio_pages *pages_of(struct device *dev, void *memory, size_t bytes, bool is_own)
{
	struct lartvio_pages *pages = kzalloc(sizeof(*pages), GFP_KERNEL);

	if (!pages) {
		vfree(is_own ? memory : NULL);
		return NULL;
	}
	pages->memory = memory;
	pages->is_own = is_own;
	if (!map_pages(dev, pages, bytes))
		return pages;
	lartvio_pages_free(dev, pages);
	return NULL;
}

/* Or NULL. They are the device's until they are synced. */
struct lartvio_pages *lartvio_pages_alloc(struct device *dev, size_t bytes, u16 filling)
{
	void *memory = vmalloc_32(PAGE_ALIGN(bytes));

	if (memory)
		memset16(memory, filling, PAGE_ALIGN(bytes) / sizeof(filling));
	return pages_of(dev, memory, bytes, true);
}

/* The same with another's; or NULL, if the core cannot have them. */
struct lartvio_pages *lartvio_pages_borrow(struct device *dev, void *memory, size_t bytes)
{
	return pages_of(dev, memory, bytes, false);
}

void lartvio_pages_free(struct device *dev, struct lartvio_pages *pages)
{
	lartvio_table_free(dev, &pages->table);
	if (pages->is_mapped)
		dma_unmap_sgtable(dev, &pages->sgt, DMA_BIDIRECTIONAL, 0);
	sg_free_table(&pages->sgt);
	if (pages->is_own)
		vfree(pages->memory);
	kfree(pages);
}
