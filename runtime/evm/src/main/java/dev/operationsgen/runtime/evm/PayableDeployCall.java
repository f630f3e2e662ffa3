package dev.operationsgen.runtime.evm;

import dev.operationsgen.runtime.TypeAndVersion;
import java.math.BigInteger;
import java.util.function.Function;

/**
 * A deployment whose constructor can take ether. Immutable.
 *
 * @param <C> the generated class
 */
public final class PayableDeployCall<C> extends DeployCall<C> {
  PayableDeployCall(Deployment deployment, Function<BoundContract, C> wrapper) {
    super(deployment, wrapper);
  }

  /** Returns this deployment with an amount of wei to send along. */
  public PayableDeployCall<C> withValue(BigInteger wei) {
    return new PayableDeployCall<>(deployment.withValue(wei), wrapper);
  }

  @Override
  public PayableDeployCall<C> as(TypeAndVersion type) {
    return new PayableDeployCall<>(deployment.as(type), wrapper);
  }

  @Override
  public PayableDeployCall<C> withQualifier(String qualifier) {
    return new PayableDeployCall<>(deployment.withQualifier(qualifier), wrapper);
  }

  @Override
  public PayableDeployCall<C> withLabels(String... labels) {
    return new PayableDeployCall<>(deployment.withLabels(labels), wrapper);
  }

  @Override
  public PayableDeployCall<C> withLibrary(String name, Address address) {
    return new PayableDeployCall<>(deployment.withLibrary(name, address), wrapper);
  }

  @Override
  public PayableDeployCall<C> withOptions(SendOptions overrides) {
    return new PayableDeployCall<>(deployment.withOptions(overrides), wrapper);
  }

  @Override
  public PayableDeployCall<C> withSalt(Bytes salt) {
    return withSalt(salt, Create2.USUAL_FACTORY);
  }

  @Override
  public PayableDeployCall<C> withSalt(Bytes salt, Address factory) {
    return new PayableDeployCall<>(deployment.withSalt(salt, factory), wrapper);
  }
}
