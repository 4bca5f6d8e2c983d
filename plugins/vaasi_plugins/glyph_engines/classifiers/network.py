"""A network with one hidden layer, trained by backpropagation."""

import warnings

import numpy as np

from vaasi_plugins.glyph_engines.arrays import Arrays, softmax
from vaasi_plugins.glyph_engines.crops import Array

BATCH = 128
STEPS = 2500  # so that a small set gets more passes than a large one


def fit_network(inputs: Array, classes: Array, hidden: int, seed: int) -> dict[str, Array]:
    from sklearn.exceptions import ConvergenceWarning
    from sklearn.neural_network import MLPClassifier

    centre, spread = inputs.mean(axis=0), inputs.std(axis=0) + 0.05
    passes = int(np.clip(STEPS * BATCH / len(inputs), 12, 60))
    network = MLPClassifier(
        (hidden,),
        alpha=0.02,
        learning_rate_init=0.002,
        batch_size=min(BATCH, len(inputs)),
        max_iter=passes,
        random_state=seed,
    )
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ConvergenceWarning)  # the passes are counted on purpose
        network.fit(((inputs - centre) / spread).astype(np.float32), classes)
    (first, second), (first_bias, second_bias) = network.coefs_, network.intercepts_
    if len(network.classes_) == 2:  # scikit-learn then has one output, for the second class
        second, second_bias = np.pad(second, ((0, 0), (1, 0))), np.append(0, second_bias)
    return {
        "centre": centre,
        "first": (first / spread[:, None]).astype(np.float16),
        "first_bias": first_bias,
        "second": second.astype(np.float16),
        "second_bias": second_bias,
        "classes": network.classes_,
    }


def hidden_layer(network: Arrays, inputs: Array) -> Array:
    return np.asarray(
        np.maximum((inputs - network["centre"]) @ network["first"] + network["first_bias"], 0)
    )


def run_network(network: Arrays, inputs: Array, count: int) -> Array:
    """Return the probability of each of `count` classes, which is 0 for those it never saw."""
    probabilities = np.zeros((len(inputs), count), np.float32)
    scores = hidden_layer(network, inputs) @ network["second"] + network["second_bias"]
    probabilities[:, network["classes"]] = softmax(scores)
    return probabilities
