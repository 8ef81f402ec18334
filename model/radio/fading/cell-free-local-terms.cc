// SPDX-License-Identifier: GPL-2.0-only

#include "cell-free-local-terms.h"

#include "cell-free-toeplitz.h"

#include <Eigen/Cholesky>

namespace ns3::cellfree
{

void
LocalTerms::GetFactors(const Scene& scene, std::size_t age, ComplexVector& factors) const
{
    factors.resize(links.size());
    for (std::size_t j = 0; j < links.size(); ++j)
    {
        const RunningLink& link = scene.links[links[j]];
        factors[j] = link.scale * link.GetTurn(age, spreads.cols());
    }
}

void
LocalTerms::Combine(const Scene& scene, std::size_t age) const
{
    m_coherent.assign(users.size(), 0);
    m_powers.resize(links.size());
    for (std::size_t j = 0; j < links.size(); ++j)
    {
        const RunningLink& link = scene.links[links[j]];
        const Complex factor = link.scale * link.GetTurn(age, spreads.cols());
        m_powers[j] = std::norm(factor);
        for (std::size_t i = 0; i < users.size(); ++i)
        {
            m_coherent[i] += Multiply(means(i, j), factor);
        }
    }
}

double
LocalTerms::GetSinr(const Scene& scene) const
{
    const BlockAges& ages = GetAges(scene.shapes);
    const bool turns = std::any_of(links.begin(), links.end(), [&scene](uint32_t l) {
        return scene.links[l].turns != nullptr;
    });
    return ages.Average([&](std::size_t age) {
        if (age == 0 || turns)
        {
            Combine(scene, age);
        }
        double rest = spreads.col(age).dot(RealVector::Map(m_powers.data(), m_powers.size()));
        for (std::size_t i = 1; i < users.size(); ++i)
        {
            rest += ages.GetKept(users[i], age) * std::norm(m_coherent[i]);
        }
        return rest > 0 ? ages.GetKept(users[0], age) * std::norm(m_coherent[0]) / rest : 0;
    });
}

ComplexVector
LocalTerms::FindBestFactors(const BlockAges& ages, std::size_t age) const
{
    const ComplexVector inverse =
        (spreads.col(age).array() > 0).select(spreads.col(age).cwiseInverse(), 0).cast<Complex>();
    const ComplexVector own = means.row(0).adjoint();
    ComplexMatrix others = means.bottomRows(users.size() - 1);
    for (std::size_t i = 1; i < users.size(); ++i)
    {
        others.row(i - 1) *= ages.GetCorrelation(users[i], age);
    }
    const ComplexMatrix scaled = others * inverse.asDiagonal();
    ComplexMatrix system = scaled.lazyProduct(others.adjoint());
    system.diagonal().array() += 1;
    const ComplexVector z = system.llt().solve(scaled.lazyProduct(own));
    const ComplexVector factors = inverse.cwiseProduct(own - others.adjoint().lazyProduct(z));
    return factors.allFinite() && !factors.isZero(0) ? factors : ComplexVector::Ones(own.size());
}

} // namespace ns3::cellfree
