# Modular forms and elliptic functions. docs/forms.md gives each normalisation.

function require_genus(g::Integer, z, tau)
    genus(z, tau) == g || throw(DimensionMismatch("this function is for genus $g"))
    return nothing
end

"""
    jacobi_theta(z, q; keywords...)

Jacobi's θ₁(z, q) to θ₄(z, q), for |q| < 1, in the classical convention θ₃ = 1 + 2q cos 2z + …
"""
function jacobi_theta(z, q; options...)
    require_genus(1, z, q)
    return evaluate(1, (4,), z, q; options...) do out, rad, o, x, t
        @compute libcertheta.certheta_jacobi(out::Ptr{Mpc}, rad::Ptr{Mpfr}, x::Ptr{Mpc}, t::Ptr{Mpc},
                                             o::Ptr{OptionsHandle})::Cint
    end
end

"""
    modular_form(tau, form; keywords...)

The modular function or form `:eta`, `:j`, `:lambda` or `:delta` of a scalar `tau`.
"""
function modular_form(tau, form::Symbol; options...)
    require_genus(1, nothing, tau)
    selector = constant(CERTHETA_MODULAR_FORM, form)
    return evaluate(1, (), tau; options...) do out, rad, o, t
        @compute libcertheta.certheta_modular(out::Ptr{Mpc}, rad::Ptr{Mpfr}, t::Ptr{Mpc}, selector::Cint,
                                              o::Ptr{OptionsHandle})::Cint
    end
end

"""
    eisenstein(tau, weight; keywords...)

The Eisenstein series of an even weight, with constant term 1.
"""
function eisenstein(tau, weight::Integer; options...)
    require_genus(1, nothing, tau)
    return evaluate(1, (), tau; options...) do out, rad, o, t
        @compute libcertheta.certheta_eisenstein(out::Ptr{Mpc}, rad::Ptr{Mpfr}, t::Ptr{Mpc}, weight::Cint,
                                                 o::Ptr{OptionsHandle})::Cint
    end
end

"""
    weierstrass(z, tau, which; keywords...)

Weierstrass's function `:p`, `:p_prime`, `:zeta` or `:sigma` for the lattice ℤ + τℤ.
"""
function weierstrass(z, tau, which::Symbol; options...)
    require_genus(1, z, tau)
    selector = constant(CERTHETA_WEIERSTRASS_FUNCTION, which)
    return evaluate(1, (), z, tau; options...) do out, rad, o, x, t
        @compute libcertheta.certheta_weierstrass(out::Ptr{Mpc}, rad::Ptr{Mpfr}, x::Ptr{Mpc}, t::Ptr{Mpc}, selector::Cint,
                                                  o::Ptr{OptionsHandle})::Cint
    end
end

"""
    siegel_form(tau, form; keywords...)

The genus 2 modular form `:psi4`, `:psi6`, `:chi5`, `:chi10`, `:chi12` or `:chi35`.
"""
function siegel_form(tau, form::Symbol; options...)
    require_genus(2, nothing, tau)
    selector = constant(CERTHETA_SIEGEL_FORM, form)
    return evaluate(2, (), tau; options...) do out, rad, o, t
        @compute libcertheta.certheta_siegel(out::Ptr{Mpc}, rad::Ptr{Mpfr}, t::Ptr{Mpc}, selector::Cint,
                                             o::Ptr{OptionsHandle})::Cint
    end
end

"""
    igusa(tau; keywords...)

The absolute invariants I₄I₆′/I₁₀, I₂I₄²/I₁₀ and I₄⁵/I₁₀² of the genus 2 curve with the period matrix `tau`.
"""
function igusa(tau; options...)
    require_genus(2, nothing, tau)
    return evaluate(2, (3,), tau; options...) do out, rad, o, t
        @compute libcertheta.certheta_igusa(out::Ptr{Mpc}, rad::Ptr{Mpfr}, t::Ptr{Mpc},
                                            o::Ptr{OptionsHandle})::Cint
    end
end

"""
    rosenhain(tau; keywords...)

The a, b and c for which y² = x(x − 1)(x − a)(x − b)(x − c) has the period matrix `tau`.
"""
function rosenhain(tau; options...)
    require_genus(2, nothing, tau)
    return evaluate(2, (3,), tau; options...) do out, rad, o, t
        @compute libcertheta.certheta_rosenhain(out::Ptr{Mpc}, rad::Ptr{Mpfr}, t::Ptr{Mpc},
                                                o::Ptr{OptionsHandle})::Cint
    end
end

"""
    sextic(tau; keywords...)

The seven coefficients of a sextic f, constant term first, for which y² = f(x) has the period matrix `tau`.
"""
function sextic(tau; options...)
    require_genus(2, nothing, tau)
    return evaluate(2, (7,), tau; options...) do out, rad, o, t
        @compute libcertheta.certheta_sextic(out::Ptr{Mpc}, rad::Ptr{Mpfr}, t::Ptr{Mpc},
                                             o::Ptr{OptionsHandle})::Cint
    end
end
