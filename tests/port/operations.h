/* The operations of docs/operations.md. Each returns its output, or NULL to refuse the input. */
#ifndef OPERATIONS_H
#define OPERATIONS_H

#include "json.h"

Json *op_random(const Json *input);
Json *op_one_tree(const Json *input);
Json *op_alpha(const Json *input);
Json *op_lk_simple(const Json *input);
Json *op_cluster_optimization(const Json *input);
Json *op_archive_2d(const Json *input);

#endif
