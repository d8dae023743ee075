/* A time limit for work that already heeds an interrupt. */
#ifndef BASE_ALARM_H
#define BASE_ALARM_H

#include "base/arena.h"

/* Interrupts the arena's context after so many seconds, and until the arena is freed. */
void set_alarm(Arena *arena, double seconds);

#endif
