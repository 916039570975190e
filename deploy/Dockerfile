# From the repository's root: docker build -f deploy/Dockerfile --build-arg SDK_IMAGE=... --build-arg RUNTIME_IMAGE=... -t ies .
# Name the .NET 10 SDK image and the ASP.NET Core 10 runtime image of the registry you use.
ARG SDK_IMAGE
ARG RUNTIME_IMAGE

FROM ${SDK_IMAGE} AS build
WORKDIR /source
COPY . .
RUN dotnet publish silo -c Release --use-current-runtime --no-self-contained -o /app \
 && dotnet publish client -c Release --use-current-runtime --no-self-contained -o /app

FROM ${RUNTIME_IMAGE}
COPY --from=build /app /app
ENV PATH="/app:${PATH}"
USER 1654
ENTRYPOINT ["ies-silo"]
