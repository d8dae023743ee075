/* Files built into the program. This stands outside the layers, since the library and the command both use
 * it. */
#ifndef EMBED_H
#define EMBED_H

/* Declares `name` as the text of a file, given by its path from the root of the source tree. */
#define EMBED(name, path)                                                                                    \
    __asm__(".pushsection .rodata\n" #name ": .incbin \"" path "\"\n.byte 0\n.popsection");                  \
    extern const char name[] __attribute__((visibility("hidden"))) /* NOLINT(bugprone-macro-parentheses) */

#endif
