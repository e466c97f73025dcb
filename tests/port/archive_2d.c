/* An archive of non-dominated points of two objectives: Carvalho et al. 2018, Sec. 3. */
#include "arena.h"
#include "input.h"
#include "operations.h"

typedef struct {
    int64_t **points;
    int *members; /* indexes of points, in ascending order of the first objective */
    int size;
} Archive;

static bool no_worse(const int64_t *a, const int64_t *b)
{
    return a[0] <= b[0] && a[1] <= b[1];
}

/* Returns whether the point entered. */
static bool offer(Archive *archive, int index)
{
    int64_t **points = archive->points;
    int *members = archive->members;
    for (int i = 0; i < archive->size; i++)
        if (no_worse(points[members[i]], points[index]))
            return false;

    int survivors = 0;
    for (int i = 0; i < archive->size; i++)
        if (!no_worse(points[index], points[members[i]]))
            members[survivors++] = members[i];

    /* No two members share a first objective, so this order is the lexicographic one. */
    int place = survivors;
    for (; place > 0 && points[members[place - 1]][0] > points[index][0]; place--)
        members[place] = members[place - 1];
    members[place] = index;
    archive->size = survivors + 1;
    return true;
}

Json *op_archive_2d(const Json *input)
{
    const Json *points = json_get(input, "points");
    if (!json_is(points, JSON_ARRAY))
        return NULL;

    Archive archive = {NEW(int64_t *, points->length), NEW(int, points->length), 0};
    Json *accepted = json_new(JSON_ARRAY);
    int index = 0;
    for (const Json *point = points->first; point; point = point->next, index++) {
        if (!read_ints(point, 2, &archive.points[index]))
            return NULL;
        json_append(accepted, json_bool(offer(&archive, index)));
    }

    Json *output = json_new(JSON_OBJECT);
    json_set(output, "accepted", accepted);
    json_set(output, "kept", json_ints(archive.members, archive.size));
    return output;
}
