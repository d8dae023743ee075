#include "support/glpk_cones.h"

#include "support/testing.h"

static void release(void *memory)
{
    const Reference *reference = memory;
    if (reference->problem != NULL) {
        glp_delete_prob(reference->problem);
    }
}

static void add_row(Arena *arena, Reference *reference, Affine form)
{
    const Affine own = affine_within(form, reference->unknowns);
    int *columns = NEW(arena, int, own.count + 1);
    double *factors = NEW(arena, double, own.count + 1);
    for (size_t i = 0; i < own.count; i++) {
        columns[i + 1] = (int)(own.terms[i].variable - reference->unknowns.first) + 1;
        factors[i + 1] = own.terms[i].factor;
    }
    glp_set_mat_row(reference->problem, glp_add_rows(reference->problem, 1), (int)own.count, columns,
                    factors);
    PUSH(arena, reference->data, affine_add(arena, form, -1, own));
}

Reference *reference_new(Arena *arena, const Cone *cones, size_t count, Span unknowns, Polygon polygon)
{
    Reference *reference = NEW_RESOURCE(arena, Reference, release);
    *reference = (Reference){.problem = glp_create_prob(), .unknowns = unknowns};
    glp_set_obj_dir(reference->problem, GLP_MAX);
    for (size_t i = unknowns.first; i < unknowns.end; i++) {
        glp_set_col_bnds(reference->problem, glp_add_cols(reference->problem, 1), GLP_FR, 0, 0);
    }
    for (const Cone *cone = cones; cone < cones + count; cone++) {
        assert_in_range(cone->rank, 0, 2);
        const size_t sides = cone->rank == 2 ? polygon.facets : cone->rank + 1;
        for (size_t k = 0; k < sides; k++) {
            const double angle = 2 * M_PI * (double)k / (double)sides;
            const double apothem = cone->rank == 2 ? polygon.apothem : 1;
            const Affine row = affine_add(arena, cone->rows[0], -cos(angle) / apothem, cone->rows[1]);
            add_row(arena, reference,
                    affine_prune(arena, affine_add(arena, row, -sin(angle) / apothem, cone->rows[2]), 1e-13));
        }
    }
    return reference;
}

Reference *reference_clearance_new(Arena *arena, const Cone *cones, size_t count, Span unknowns,
                                   Polygon polygon)
{
    Cone *reduced = COPY(arena, Cone, cones, count);
    for (size_t i = 0; i < count; i++) {
        reduced[i].rows[0] = affine_add(arena, cones[i].rows[0], -1, affine_variable(arena, 1, unknowns.end));
    }
    return reference_new(arena, reduced, count, (Span){unknowns.first, unknowns.end + 1}, polygon);
}

double reference_maximum(Reference *reference, Affine objective, const double *point)
{
    glp_prob *problem = reference->problem;
    for (size_t i = reference->unknowns.first; i < reference->unknowns.end; i++) {
        glp_set_obj_coef(problem, (int)(i - reference->unknowns.first) + 1, affine_factor(objective, i));
    }
    for (size_t i = 0; i < reference->data.count; i++) {
        glp_set_row_bnds(problem, (int)i + 1, GLP_LO, -affine_value(reference->data.items[i], point), 0);
    }
    glp_smcp settings;
    glp_init_smcp(&settings);
    settings.msg_lev = GLP_MSG_OFF;
    settings.meth = GLP_DUALP;
    settings.tol_bnd = settings.tol_dj = 1e-10;
    assert_int_equal(glp_simplex(problem, &settings), 0);
    if (glp_get_status(problem) != GLP_OPT && glp_get_status(problem) != GLP_NOFEAS) {
        settings.meth = GLP_PRIMAL;
        assert_int_equal(glp_simplex(problem, &settings), 0);
    }
    const int status = glp_get_status(problem);
    return status == GLP_OPT ? glp_get_obj_val(problem) : status == GLP_UNBND ? INFINITY : -INFINITY;
}
