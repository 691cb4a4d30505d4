# What a job's result depends on besides its files: settings and code.
from nfcce.workflow.fingerprint import fingerprint
from nfcce.workflow.fingerprint import method_file


def settings(method, folder, **overrides):
    """Return all that decides a fit, and no more: a new alpha must not rerun a method without one."""
    entry, (k, alpha, seed) = METHODS[method], SWEEP.setting(folder)
    options = {"random_state": seed}
    if entry.takes_k:
        options["n_modules"] = k
    if "alpha" in entry.parameters:
        options["alpha"] = alpha
    if "memory_mb" in entry.parameters:
        options["memory_mb"] = config["max_memory_mb"]
    return {"method": method, "options": options | config["options"].get(method, {}) | overrides}


def partition_settings(wildcards):
    if hasattr(wildcards, "method"):
        return settings(wildcards.method, wildcards.k)
    return settings(DEFAULT_WITH_K, wildcards.k, alpha=config["layers_vs_fused"]["alpha"])


def layer_settings(wildcards):
    """Step 1 is solved as the NF-CCE method that uses it would solve it."""
    (collective,) = (name for name, x in METHODS.items() if x.step_one == wildcards.method)
    options = settings(collective, wildcards.k)["options"]
    del options["alpha"]
    return {"method": wildcards.method, "options": options}


def code(script, *more):
    """Return a rerun trigger: a digest of the script, its imports, and `more` files."""
    return fingerprint(ROOT / "scripts" / script, *(PACKAGE / path for path in more))


def method_code(script, *more):
    """Return the same with the method's own module. The fusion's folder names no method."""
    return lambda wildcards: code(
        script, method_file(METHODS[wildcards.get("method", DEFAULT_WITH_K)]), *more
    )
