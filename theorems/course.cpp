#include "theorems/course.hpp"

namespace optcheck::theorems {

namespace {

constexpr const char* subgradient_lecture = "Subgradient method. Non-smooth problems";
constexpr const char* proximal_lecture = "Proximal gradient method";
constexpr const char* conditional_lecture = "Frank–Wolfe and mirror descent";

[[maybe_unused]] const bool topics_declared = declare_topics({
    {"subdiff",
     "Subdifferentials",
     subgradient_lecture,
     {"inequality", "abs", "convex-compact", "differentiable", "implies-convex", "scaling", "sum",
      "max", "affine", "optimality", "lipschitz", "strong-convexity", "norms-not-smooth",
      "no-lipschitz-strongly-convex", "wolfe"}},
    {"subgradient",
     "The subgradient method",
     subgradient_lecture,
     {"one-step", "general-steps", "square-summable", "constant-step", "optimal-step", "average",
      "constant-is-best", "constant-length", "diminishing", "strongly-convex", "projected",
      "not-descent", "leaves-optimum", "no-norm-stopping-rule", "constant-step-stalls"}},
    {"lower",
     "Lower bounds",
     subgradient_lecture,
     {"span", "minimiser", "lipschitz", "convex", "strongly-convex", "smooth-convex",
      "smooth-strongly-convex"}},
    {"prox",
     "The proximal operator",
     proximal_lecture,
     {"unique", "scaling", "characterisation", "firmly-nonexpansive", "nonexpansive", "fixed-point",
      "soft-threshold", "squared-norm", "projection", "nuclear", "separable", "implicit-euler",
      "gradient-limit", "newton"}},
    {"smooth",
     "Smoothness and strong convexity",
     proximal_lecture,
     {"upper-parabola", "gradient-gap", "strong-monotonicity"}},
    {"pg",
     "Proximal gradient",
     proximal_lecture,
     {"mapping-zero", "local-minimum", "mapping-subgradient", "key-inequality", "monotone",
      "distance-step", "sublinear", "contraction", "linear", "special-cases", "implicit-form"}},
    {"fista",
     "Acceleration",
     proximal_lecture,
     {"rate", "simple-momentum", "linear", "same-cost", "structure-wins"}},
    {"app",
     "Applications",
     proximal_lecture,
     {"lasso", "logistic", "softmax", "matrix-completion", "zero-solution", "sparsity"}},
    {"fw",
     "Frank–Wolfe",
     conditional_lecture,
     {"optimality", "oracle", "recurrence", "rate", "rate-sharp", "sparsity"}},
    {"bregman",
     "Bregman divergence",
     conditional_lecture,
     {"euclidean", "kl", "lower-bound", "pinsker", "three-point"}},
    {"mirror",
     "Mirror descent",
     conditional_lecture,
     {"euclidean", "step-optimality", "one-step", "rate", "nonsmooth"}},
    {"erratum",
     "False as written in the source text",
     "",
     {"diminishing-step", "best-index", "lower-index", "lower-scale", "lower-radius",
      "lower-active-set", "prox-subgradient-of-f", "pg-prox-of-f", "pg-missing-step",
      "pg-gradient-point", "pg-sign", "pg-mu-of-sum", "fw-start", "fw-distance", "mirror-missing-l",
      "mirror-denominator"}},
    {"needs",
     "Hypotheses that cannot be dropped",
     "",
     {"convex-prox", "convex-f", "short-step", "true-l", "strong-convexity", "smooth-fw",
      "simplex"}},
    {"beyond", "Methods beyond the lectures"},
    {"axiom", "What the proofs for every k assume"},
});

[[maybe_unused]] const bool headlines_declared = declare_headlines(
    {"subgradient.optimal-step", "subgradient.strongly-convex", "lower.convex", "pg.sublinear",
     "pg.linear", "fista.rate", "fista.linear", "fw.rate", "mirror.rate"});

[[maybe_unused]] const bool notes_declared = declare_notes({
    {"The lectures",
     {"\"Subgradient method. Non-smooth problems\", by D. Merkulov and P. Ostroukhov.",
      "\"Proximal gradient method\", by D. Merkulov: the English and the Russian slides.",
      "\"Frank–Wolfe and mirror descent\": transcribed board notes."}},
    {"Notation",
     {R"($\varphi = f + r$ has a minimiser $x^*$, and $R = \|x_0 - x^*\|$. A claim about a method holds at every $k$ of the run.)",
      R"($D_f(x, y) = f(x) - f(y) - \langle \nabla f(y), x - y \rangle$.)",
      R"($P_\alpha(v)$ minimises $r(u) + \|u - v\|^2/(2\alpha)$, and $P = P_1$.)",
      R"(Proximal gradient: $x_{k+1} = x_k^+$, where $x^+ = P_\alpha(x - \alpha \nabla f(x))$ and $G_\alpha(x) = (x - x^+)/\alpha$.)",
      R"(Acceleration: $x_k = y_{k-1}^+$ at $\alpha = 1/L$, $y_k = x_k + \beta_k (x_k - x_{k-1})$, and $y_0 = x_0$.)",
      R"(The subgradient method: $x_{i+1} = x_i - \alpha_i g_i$ for any $g_i \in \partial f(x_i)$, and $\mathrm{best}_k = \min_{0 \le i < k} f(x_i) - f^*$.)",
      R"(A span method has $x_{i+1} \in x_0 + \operatorname{span}\{g_0, \dots, g_i\}$. The hard function is $h(x) = b \max_{j \le k} x^{(j)} + (a/2) \|x\|^2$, whose oracle returns $a x + b e_j$ for the least maximal $j$.)",
      R"(Frank–Wolfe: $x_0 \in C$, $s_k$ minimises $\langle \nabla f(x_k), s \rangle$ over $C$, $x_{k+1} = x_k + \gamma_k (s_k - x_k)$, and $e_k = f(x_k) - f^*$.)",
      R"(Mirror descent: $\psi$ is 1-strongly convex on $C$ in some norm, $V = D_\psi$, $\psi$ is differentiable at $x_0 \in C$, and $x_{k+1}$ minimises $\gamma \langle \nabla f(x_k), x \rangle + V(x, x_k)$ over $C$. Both $\psi = \|x\|^2/2$ and entropy on the simplex, with $\|\cdot\|_1$, are tried.)"}},
    {"What cannot be checked",
     {"The lower bound for smooth non-convex problems: the lecture's table cites it and gives no "
      "statement.",
      "That non-smooth non-convex problems need exhaustive search: it is about all possible "
      "methods, and names no class of functions and no bound.",
      "That cutting-plane methods win in low dimension: it names no method, dimension or measure.",
      R"(The $O(\cdot)$ summaries and iteration counts have no checks of their own: they are the bounds below, solved for $k$.)"}},
});

}  // namespace

}  // namespace optcheck::theorems
