"""A network with one hidden layer, trained by backpropagation."""

import warnings

import numpy as np

from vaasi_plugins.glyph_engines.arrays import Arrays, softmax
from vaasi_plugins.glyph_engines.crops import Array

BATCH = 128
STEPS = 2500  # so that a small set gets more passes than a large one


def fit_network(inputs: Array, classes: Array, hidden: int, seed: int) -> dict[str, Array]:
    """Train a network for `run_network`, by cross-entropy. `inputs` has a row for each sample."""
    from sklearn.neural_network import MLPClassifier

    arrays, known = _fit(MLPClassifier, inputs, classes, hidden, seed), np.unique(classes)
    if len(known) == 2:  # scikit-learn then has one output, for the second class
        arrays["second"] = np.pad(arrays["second"], ((0, 0), (1, 0)))
        arrays["second_bias"] = np.append(0, arrays["second_bias"])
    return arrays | {"classes": known}


def fit_bipolar_network(inputs: Array, classes: Array, hidden: int, seed: int) -> dict[str, Array]:
    """Train a network whose `outputs` are 1 for an input's class, and -1 for the others."""
    from sklearn.neural_network import MLPRegressor

    known = np.unique(classes)
    targets = np.where(classes[:, None] == known, np.float32(1), np.float32(-1))
    return _fit(MLPRegressor, inputs, targets, hidden, seed) | {"classes": known}


def _fit(
    estimator: type, inputs: Array, targets: Array, hidden: int, seed: int
) -> dict[str, Array]:
    from sklearn.exceptions import ConvergenceWarning

    centre, spread = inputs.mean(axis=0), inputs.std(axis=0) + 0.05
    passes = int(np.clip(STEPS * BATCH / len(inputs), 12, 60))
    network = estimator(
        hidden_layer_sizes=(hidden,),
        alpha=0.02,
        learning_rate_init=0.002,
        batch_size=min(BATCH, len(inputs)),
        max_iter=passes,
        random_state=seed,
    )
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ConvergenceWarning)  # the passes are counted on purpose
        network.fit(((inputs - centre) / spread).astype(np.float32), targets)
    (first, second), (first_bias, second_bias) = network.coefs_, network.intercepts_
    return {
        "centre": centre,
        "first": (first / spread[:, None]).astype(np.float16),
        "first_bias": first_bias,
        "second": second.astype(np.float16),
        "second_bias": second_bias,
    }


def hidden_layer(network: Arrays, inputs: Array) -> Array:
    return np.asarray(
        np.maximum((inputs - network["centre"]) @ network["first"] + network["first_bias"], 0)
    )


def outputs(network: Arrays, inputs: Array) -> Array:
    """Return the last layer, which has a column for each of the network's `classes`."""
    return np.asarray(hidden_layer(network, inputs) @ network["second"] + network["second_bias"])


def run_network(network: Arrays, inputs: Array, count: int) -> Array:
    """Return the probability of each of `count` classes, which is 0 for those it never saw."""
    probabilities = np.zeros((len(inputs), count), np.float32)
    probabilities[:, network["classes"]] = softmax(outputs(network, inputs))
    return probabilities
