/* Memory. Everything is allocated in an arena and freed with it; arenas form a tree under a guard.
 * An allocation never returns NULL: it fails to the guard (base/context.h). */
#ifndef BASE_ARENA_H
#define BASE_ARENA_H

#include "polytol/context.h"

typedef struct Allocation Allocation;
typedef struct Arena Arena;

struct Arena {
    ptol_context *context;
    Allocation *allocations;
    Arena *parent, *first_child, *next_sibling;
};

/* A child lives until it is freed or its parent is. */
Arena *arena_new(Arena *parent);
void arena_free(Arena *arena);
/* Frees the children and the allocations, the newest first, and leaves the arena ready for use. */
void arena_clear(Arena *arena);

/* Zeroed memory. `release`, unless NULL, is called on it before it is freed: the way to hold a resource of
 * another library. It must accept the zeroed state. */
void *arena_allocate(Arena *arena, size_t count, size_t size, void (*release)(void *memory));
void *arena_copy(Arena *arena, const void *source, size_t count, size_t size);
/* Makes room for one more item in a list. */
void *arena_grow(Arena *arena, void *items, size_t count, size_t *capacity, size_t size);

#define NEW(arena, type, count) ((type *)arena_allocate(arena, count, sizeof(type), NULL))
#define NEW_RESOURCE(arena, type, release) ((type *)arena_allocate(arena, 1, sizeof(type), release))
#define COPY(arena, type, source, count) ((type *)arena_copy(arena, source, count, sizeof(type)))
/* A struct with these members. */
#define KEEP(arena, type, ...) COPY(arena, type, &((type){__VA_ARGS__}), 1)
#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

/* A list that starts zeroed and grows in one arena. PUSH moves the items: `value` must not read the list. */
#define LIST(type)                                                                                           \
    struct {                                                                                                 \
        type *items; /* NOLINT(bugprone-macro-parentheses): a type */                                        \
        size_t count, capacity;                                                                              \
    }
/* The initialiser of a list with the same items, which may change and grow apart. */
#define LIST_COPY(arena, list)                                                                               \
    {                                                                                                        \
        arena_copy(arena, (list).items, (list).count, sizeof *(list).items), (list).count, (list).count      \
    }
#define PUSH(arena, list, ...)                                                                               \
    do {                                                                                                     \
        (list).items =                                                                                       \
            arena_grow(arena, (list).items, (list).count, &(list).capacity, sizeof *(list).items);           \
        (list).items[(list).count] = __VA_ARGS__;                                                            \
        (list).count++;                                                                                      \
    } while (0)

/* A handle is an object that the caller will own, with all else in its arena. `handle_release` takes that
 * arena out of the tree as the call succeeds; nothing may be allocated in it afterwards. */
void *handle_allocate(Arena *arena, size_t size);
void handle_release(const void *handle);
void handle_free(const void *handle);

#define NEW_HANDLE(arena, type) ((type *)handle_allocate(arena, sizeof(type)))

#endif
