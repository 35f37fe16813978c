"""Prints what scikit-learn and statsmodels make of a cohort whose label is the column y. Usage: MODE COHORT.csv"""
import json
import sys

import numpy as np
import pandas as pd
import statsmodels.api as sm
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.impute import SimpleImputer
from sklearn.linear_model import LogisticRegression
from sklearn.metrics import accuracy_score, brier_score_loss, precision_score, recall_score, roc_auc_score
from sklearn.model_selection import LeaveOneOut, RepeatedStratifiedKFold, cross_val_predict, cross_val_score
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler


def pipeline(classifier):
    return make_pipeline(SimpleImputer(), StandardScaler(), classifier)


def discriminant():
    return pipeline(LinearDiscriminantAnalysis(priors=[0.5, 0.5]))


def logistic(x, y):
    model = pipeline(LogisticRegression(C=1, tol=1e-12, max_iter=1000)).fit(x, y)
    unpenalized = sm.Logit(y, sm.add_constant(model[:-1].transform(x))).fit(disp=0)
    folds = RepeatedStratifiedKFold(n_splits=10, n_repeats=5, random_state=1)
    return {
        "coefficients": model[-1].coef_[0].tolist(),
        "unpenalized": unpenalized.params[1:].tolist(),
        "probabilities": model.predict_proba(x)[:, 1].tolist(),
        "auc": cross_val_score(model, x, y, cv=folds, scoring="roc_auc").mean(),
    }


def lda(x, y):
    held_out = cross_val_predict(discriminant(), x, y, cv=LeaveOneOut(), method="predict_proba")[:, 1]
    return {"probabilities": discriminant().fit(x, y).predict_proba(x)[:, 1].tolist(), **figures(y, held_out)}


def stepwise(x, y):
    def held_out(row):
        others = np.arange(len(y)) != row
        columns = select(x[others], y[others])
        return discriminant().fit(x[others][:, columns], y[others]).predict_proba(x[[row]][:, columns])[0, 1]

    return {"selected": select(x, y), **figures(y, np.array([held_out(row) for row in range(len(y))]))}


def select(x, y):
    """The textbook procedure, with Wilks' lambda as a ratio of determinants."""
    x = StandardScaler().fit_transform(SimpleImputer().fit_transform(x))
    total = x.T @ x
    within = sum(np.cov(x[y == label].T, bias=True) * np.sum(y == label) for label in (0, 1))

    def wilks(columns):
        cells = np.ix_(columns, columns)
        return np.linalg.det(within[cells]) / np.linalg.det(total[cells]) if columns else 1

    def f(column, columns):
        others = [other for other in columns if other != column]
        return (len(y) - 2 - len(others)) * (wilks(others) / wilks(others + [column]) - 1)

    selected = []
    while True:
        inside = {column: f(column, selected) for column in selected}
        outside = {column: f(column, selected) for column in range(x.shape[1]) if column not in selected}
        if min(inside.values(), default=np.inf) < 2.71:
            selected.remove(min(inside, key=inside.get))
        elif max(outside.values(), default=0) >= 3.84:
            selected.append(max(outside, key=outside.get))
        else:
            return selected


def figures(y, probabilities):
    calls, auc = probabilities > 0.5, roc_auc_score(y, probabilities)
    pairs = (np.sign(probabilities[y == 1][:, None] - probabilities[y == 0]) + 1) / 2
    variance = sum(pairs.mean(axis).var(ddof=1) / pairs.shape[1 - axis] for axis in (0, 1))
    odds_ratio = np.exp(1.959964 * np.sqrt(variance) / (auc * (1 - auc)))
    return {"leaveOneOut": {
        "auc": auc,
        "aucLow": auc / (auc + (1 - auc) * odds_ratio),
        "aucHigh": auc / (auc + (1 - auc) / odds_ratio),
        "sensitivity": recall_score(y, calls),
        "specificity": recall_score(y, calls, pos_label=0),
        "positivePredictiveValue": precision_score(y, calls),
        "negativePredictiveValue": precision_score(y, calls, pos_label=0),
        "exactness": accuracy_score(y, calls),
        "brierScore": brier_score_loss(y, probabilities),
    }}


cohort = pd.read_csv(sys.argv[2], na_values="?")
labels = (cohort.pop("y") > 0).to_numpy(int)
print(json.dumps({"logistic": logistic, "lda": lda, "stepwise": stepwise}[sys.argv[1]](cohort.to_numpy(float), labels)))
