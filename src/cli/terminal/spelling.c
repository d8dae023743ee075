#include "cli/terminal/spelling.h"

#include <string.h>

enum { SHORTEST_STEM = 4 };

bool is_slip_for(const char *typed, size_t length, const char *name)
{
    const size_t whole = strlen(name);
    const size_t shorter = length < whole ? length : whole;
    size_t head = 0;
    size_t tail = 0;
    while (head < shorter && typed[head] == name[head]) {
        head++;
    }
    while (head + tail < shorter && typed[length - 1 - tail] == name[whole - 1 - tail]) {
        tail++;
    }
    const size_t differing = (length > whole ? length : whole) - head - tail;
    const bool swapped =
        length == whole && differing == 2 && typed[head] == name[head + 1] && typed[head + 1] == name[head];
    return whole >= SHORTEST_STEM &&
           (differing <= 1 || swapped || (head == length && length >= SHORTEST_STEM));
}
